<!-- EAD 2002 and EAD3 finding aids. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'ead'"/>
  <xsl:variable name="shows-names" select="false()"/>
  <xsl:variable name="captions"
                select="concat('|eadheader=About this finding aid|control=About this finding aid|frontmatter=Title page',
                               '|origination=Creator|physdesc=Extent|physdescstructured=Extent|physdescset=Extent',
                               '|unitid=Identifier|unitdate=Dates|unitdatestructured=Dates|langmaterial=Language',
                               '|physloc=Location|repository=Repository|abstract=Summary|materialspec=Material',
                               '|container=Location|author=Author|publisher=Publisher|sponsor=Sponsor',
                               '|revisiondesc=History|maintenancehistory=History',
                               '|accessrestrict=Conditions of access|userestrict=Conditions of use',
                               '|phystech=Physical condition|scopecontent=Scope and contents|bioghist=Background',
                               '|arrangement=Arrangement|acqinfo=Acquisition|custodhist=Custodial history',
                               '|accruals=Accruals|appraisal=Appraisal|prefercite=Preferred citation',
                               '|processinfo=Processing|relatedmaterial=Related material',
                               '|separatedmaterial=Separated material|altformavail=Copies|originalsloc=Originals',
                               '|otherfindaid=Other finding aids|bibliography=Bibliography|controlaccess=Subjects',
                               '|odd=Notes|dsc=Contents|')"/>
  <xsl:variable name="levels"
                select="'|series=Series|subseries=Subseries|recordgrp=Record group|subgrp=Subgroup|subfonds=Subfonds|'"/>

  <!-- The collection comes first, and the record of its description last. -->
  <xsl:template match="ead">
    <section>
      <xsl:call-template name="open"/>
      <xsl:apply-templates select="node()[not(self::eadheader or self::control or self::frontmatter)]"/>
      <xsl:apply-templates select="eadheader | control | frontmatter"/>
    </section>
  </xsl:template>
  <xsl:template match="eadheader | control | frontmatter">
    <xsl:call-template name="folded"/>
  </xsl:template>
  <xsl:template match="archdesc | descgrp">
    <xsl:call-template name="plain"/>
  </xsl:template>
  <xsl:template match="dsc">
    <div class="inventory"><xsl:call-template name="captioned"/></div>
  </xsl:template>

  <xsl:template name="captioned">
    <xsl:call-template name="open"/>
    <xsl:if test="@dodi:id and not(head or parent::*[name() = name(current())])">
      <p class="title generated"><xsl:call-template name="caption"/></p>
    </xsl:if>
    <xsl:apply-templates/>
  </xsl:template>

  <xsl:template match="archdesc/did">
    <div class="facts">
      <xsl:call-template name="identify"/>
      <xsl:apply-templates select="unittitle"/>
      <xsl:apply-templates select="node()[not(self::unittitle)]"/>
    </div>
  </xsl:template>
  <xsl:template match="archdesc/did/container">
    <xsl:call-template name="unknown"/>
  </xsl:template>

  <!-- A component is one row: a box to tick, what it is, then where it is kept. -->
  <xsl:template match="did[parent::*[@dodi:level > 0]]">
    <div class="component">
      <xsl:call-template name="identify"/>
      <xsl:if test="../@dodi:id"><input value="{../@dodi:id}" aria-label="{../@dodi:label}"/></xsl:if>
      <div>
        <xsl:apply-templates select="unittitle"/>
        <xsl:variable name="level" select="substring-before(substring-after($levels, concat('|', ../@level, '=')), '|')"/>
        <xsl:if test="$level"><span class="kind generated"><xsl:value-of select="dodi:say($level)"/></span></xsl:if>
        <xsl:apply-templates select="node()[not(self::container or self::unittitle)]"/>
      </div>
      <div class="containers">
        <xsl:for-each select="container">
          <xsl:if test="position() > 1"><span class="generated">, </span></xsl:if>
          <xsl:apply-templates select="."/>
        </xsl:for-each>
      </div>
    </div>
  </xsl:template>

  <xsl:template match="container">
    <xsl:variable name="type" select="translate((@type | @localtype | @label[not(../@type | ../@localtype)])[1], '_', ' ')"/>
    <xsl:variable name="initial"
                  select="translate(substring($type, 1, 1), 'abcdefghijklmnopqrstuvwxyz', 'ABCDEFGHIJKLMNOPQRSTUVWXYZ')"/>
    <span class="container">
      <xsl:if test="$type and not(contains(., substring($type, 2)) and string-length($type) > 2)">
        <span class="generated"><xsl:value-of select="concat(dodi:say(concat($initial, substring($type, 2))), ' ')"/></span>
      </xsl:if>
      <span data-name="{$type}"><xsl:call-template name="content"/></span>
    </span>
  </xsl:template>

  <xsl:template match="unittitle[not(parent::did/parent::archdesc) or @dodi:heading]">
    <xsl:call-template name="title"/>
  </xsl:template>
  <xsl:template match="*[@dodi:level > 0]/did/*[not(self::unittitle or self::container or @dodi:heading)]"
                priority="1">
    <span class="minor"><xsl:call-template name="content"/></span>
  </xsl:template>

  <!-- What a cataloguing system calls the record is no call number. -->
  <xsl:template match="eadid | recordid | otherrecordid
                       | unitid[not(@dodi:heading)][starts-with(normalize-space(), '/') or @*[contains(name(), 'type')]
                         [contains(., 'aspace') or contains(., 'uri') or contains(., 'ystem') or contains(., 'Database')]]"
                priority="2">
    <span class="technical"><xsl:call-template name="content"/></span>
  </xsl:template>

  <xsl:template match="daogrp | daoset" priority="2">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="dao | daoloc" priority="2">
    <xsl:variable name="address" select="normalize-space(@*[local-name() = 'href'])"/>
    <a class="digital-object">
      <xsl:if test="$address and not(starts-with($address, '/'))">
        <xsl:attribute name="href"><xsl:value-of select="$address"/></xsl:attribute>
      </xsl:if>
      <xsl:call-template name="content"/>
      <xsl:if test="not(normalize-space())">
        <xsl:variable name="name" select="normalize-space(@*[local-name() = 'title' or local-name() = 'linktitle'])"/>
        <span class="generated">
          <xsl:value-of select="$name"/>
          <xsl:if test="not($name)"><xsl:value-of select="dodi:say('See the digital copy')"/></xsl:if>
        </span>
      </xsl:if>
    </a>
  </xsl:template>
  <xsl:template match="daodesc | daodesc/* | dao/descriptivenote | dao/descriptivenote/*">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>

  <xsl:template match="physdesc/* | physdescstructured/* | unitdatestructured/* | daterange/*
                       | unittitle/unitdate | origination/* | repository/* | langmaterial/* | part">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="todate" priority="0.6">
    <span class="last-page"><xsl:call-template name="content"/></span>
  </xsl:template>
  <!-- Or the years of most of the material would look like a second span. -->
  <xsl:template match="*[(@type | @unitdatetype) = 'bulk'][not(contains(., 'ulk') or contains(., '('))]/text()[normalize-space()]
                       | *[@unitdatetype = 'bulk']/daterange/fromdate/text()">
    <xsl:if test="not(preceding-sibling::node()[self::* or normalize-space()])">
      <span class="minor generated"><xsl:value-of select="concat(dodi:say('mostly'), ' ')"/></span>
    </xsl:if>
    <xsl:value-of select="."/>
  </xsl:template>
  <xsl:template match="accessrestrict | userestrict | phystech">
    <div class="description condition"><xsl:call-template name="captioned"/></div>
  </xsl:template>
  <xsl:template match="controlaccess | bioghist | scopecontent | odd | arrangement | acqinfo | custodhist
                       | accruals | appraisal | prefercite | processinfo | relatedmaterial | separatedmaterial
                       | altformavail | originalsloc | otherfindaid | bibliography">
    <div class="description"><xsl:call-template name="captioned"/></div>
  </xsl:template>
  <xsl:template match="did/note">
    <div class="description"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="controlaccess/subject | controlaccess/persname | controlaccess/corpname
                       | controlaccess/famname | controlaccess/geogname | controlaccess/genreform
                       | controlaccess/occupation | controlaccess/title">
    <div class="keyword"><xsl:call-template name="content"/></div>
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
  <xsl:template match="ref | extref | extptr | ptr | archref[@*[local-name() = 'href']]">
    <xsl:call-template name="link"/>
  </xsl:template>
</xsl:stylesheet>
