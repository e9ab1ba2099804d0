<!-- Jon Bosak's markup of plays. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'play'"/>

  <xsl:template match="TITLE">
    <xsl:call-template name="title"/>
  </xsl:template>
  <xsl:template match="P">
    <p><xsl:call-template name="content"/></p>
  </xsl:template>
  <xsl:template match="FM">
    <xsl:call-template name="folded"/>
  </xsl:template>
  <xsl:template match="PLAYSUBT | SUBTITLE | SUBHEAD">
    <p class="title"><xsl:call-template name="content"/></p>
  </xsl:template>
  <xsl:template match="PERSONA">
    <div class="line"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="PGROUP">
    <div class="bracketed"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="SPEECH">
    <div class="speech"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="SPEAKER">
    <div class="speaker"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="LINE">
    <div class="line">
      <xsl:call-template name="line-number"><xsl:with-param name="number" select="@dodi:place"/></xsl:call-template>
      <xsl:call-template name="content"/>
    </div>
  </xsl:template>
  <xsl:template match="STAGEDIR | SCNDESCR | GRPDESCR">
    <p class="stage"><xsl:call-template name="content"/></p>
  </xsl:template>
  <xsl:template match="LINE/STAGEDIR">
    <span class="stage"><xsl:call-template name="content"/></span>
  </xsl:template>
</xsl:stylesheet>
