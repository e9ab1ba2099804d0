<!-- ALTO: scanned pages, whose words are in attributes. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'alto'"/>

  <xsl:template match="alto">
    <section>
      <xsl:call-template name="open"/>
      <xsl:call-template name="fold"><xsl:with-param name="nodes" select="node()[not(self::Layout)]"/></xsl:call-template>
      <xsl:apply-templates select="Layout"/>
    </section>
  </xsl:template>
  <xsl:template match="Layout | Page | PrintSpace | TopMargin | BottomMargin | LeftMargin | RightMargin
                       | ComposedBlock | Illustration | GraphicalElement | Shape | Polygon">
    <xsl:call-template name="plain"/>
  </xsl:template>
  <xsl:template match="TextBlock">
    <p><xsl:call-template name="content"/></p>
  </xsl:template>
  <xsl:template match="TextLine">
    <span><xsl:call-template name="content"/></span>
    <br/>
    <xsl:text>&#10;</xsl:text>
  </xsl:template>
  <xsl:template match="String | HYP">
    <xsl:if test="self::String and preceding-sibling::*[1][self::String]"><xsl:text> </xsl:text></xsl:if>
    <span>
      <xsl:call-template name="identify"/>
      <xsl:value-of select="@CONTENT"/>
      <xsl:if test="normalize-space()"><span class="said-again"><xsl:apply-templates/></span></xsl:if>
    </span>
  </xsl:template>
  <xsl:template match="SP">
    <span><xsl:call-template name="content"/><xsl:text> </xsl:text></span>
  </xsl:template>
</xsl:stylesheet>
