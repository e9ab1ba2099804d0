<!-- EAD 2002 and EAD3 finding aids. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'ead'"/>

  <xsl:template match="eadheader | control | frontmatter">
    <xsl:call-template name="folded"/>
  </xsl:template>
  <xsl:template match="archdesc | dsc | descgrp">
    <xsl:call-template name="plain"/>
  </xsl:template>

  <xsl:template match="archdesc/did">
    <div class="facts">
      <xsl:call-template name="identify"/>
      <xsl:apply-templates select="unittitle"/>
      <xsl:apply-templates select="node()[not(self::unittitle)]"/>
    </div>
  </xsl:template>

  <xsl:template match="archdesc/did/*[not(self::unittitle or self::head or self::note)]">
    <xsl:variable name="captions"
                  select="'|origination=creator|physdesc=extent|physdescstructured=extent|unitid=identifier|unitdate=dates|unitdatestructured=dates|langmaterial=language|physloc=location|'"/>
    <xsl:variable name="known" select="substring-before(substring-after($captions, concat('|', name(), '=')), '|')"/>
    <xsl:call-template name="unknown">
      <xsl:with-param name="caption" select="concat($known, @dodi:name[not($known)])"/>
    </xsl:call-template>
  </xsl:template>

  <!-- A component is one row: what it is, then where it is kept. -->
  <xsl:template match="did[parent::*[@dodi:level > 0]]">
    <div class="component">
      <xsl:call-template name="identify"/>
      <div><xsl:apply-templates select="node()[not(self::container)]"/></div>
      <div class="containers"><xsl:apply-templates select="container"/></div>
    </div>
  </xsl:template>

  <xsl:template match="container">
    <span class="container" data-name="{(@type | @localtype | @label[not(../@type | ../@localtype)])[1]}">
      <xsl:call-template name="content"/>
    </span>
    <xsl:text> </xsl:text>
  </xsl:template>

  <xsl:template match="unittitle[not(parent::did/parent::archdesc) or @dodi:heading]">
    <xsl:call-template name="title"/>
  </xsl:template>
  <xsl:template match="*[@dodi:level > 0]/did/*[not(self::unittitle or self::container or @dodi:heading)]"
                priority="1">
    <span class="minor"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="physdesc/* | physdescstructured/* | unitdatestructured/* | daterange/*
                       | unittitle/unitdate | origination/* | repository/* | langmaterial/* | part">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="todate">
    <span class="last-page"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="controlaccess | bioghist | scopecontent | odd | arrangement | did/note
                       | daodesc">
    <div class="description"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="controlaccess/subject | controlaccess/persname | controlaccess/corpname
                       | controlaccess/famname | controlaccess/geogname | controlaccess/genreform
                       | controlaccess/occupation | controlaccess/title">
    <div class="line"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="chronlist">
    <div class="definitions"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="chronitem | defitem">
    <div class="pair"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="chronitem/date | chronitem/datesingle | chronitem/daterange | defitem/label">
    <div class="term"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="event | eventgrp | chronitemset | defitem/item">
    <div><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="list">
    <ul>
      <xsl:if test="(@type | @listtype) = 'ordered'"><xsl:attribute name="class">order</xsl:attribute></xsl:if>
      <xsl:call-template name="content"/>
    </ul>
  </xsl:template>
  <xsl:template match="list/item">
    <li><xsl:call-template name="content"/></li>
  </xsl:template>
  <xsl:template match="emph[@render = 'bold']">
    <b><xsl:call-template name="content"/></b>
  </xsl:template>
  <xsl:template match="emph[@render = 'super']">
    <sup><xsl:call-template name="content"/></sup>
  </xsl:template>
  <xsl:template match="emph[@render = 'sub']">
    <sub><xsl:call-template name="content"/></sub>
  </xsl:template>
  <xsl:template match="unittitle/title">
    <cite><xsl:call-template name="content"/></cite>
  </xsl:template>
  <xsl:template match="ref | extref | extptr | ptr | dao">
    <xsl:call-template name="link"/>
  </xsl:template>
</xsl:stylesheet>
