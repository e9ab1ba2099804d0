<!-- Bibles in OSIS and Zefania XML. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'bible'"/>

  <xsl:template match="header | INFORMATION">
    <div>
      <xsl:call-template name="identify"/>
      <xsl:call-template name="fold"><xsl:with-param name="nodes" select="node()"/></xsl:call-template>
    </div>
  </xsl:template>
  <xsl:template match="osis | osisText | div | chapter | XMLBIBLE | BIBLEBOOK | CHAPTER | q | w | GRAM | gr | STYLE">
    <xsl:call-template name="plain"/>
  </xsl:template>
  <xsl:template match="CAPTION">
    <xsl:call-template name="title"/>
  </xsl:template>

  <!-- A verse holds its text, or is a pair of milestones. -->
  <xsl:template match="verse | VERS">
    <span>
      <xsl:call-template name="identify"/>
      <xsl:if test="not(@eID)">
        <sup class="verse-number generated">
          <xsl:value-of select="concat(@vnumber, @n)"/>
          <xsl:if test="not(@n)">
            <xsl:value-of select="substring-before(concat(substring-after(substring-after(@osisID, '.'), '.'), ' '), ' ')"/>
          </xsl:if>
        </sup>
        <span class="generated">&#160;</span>
      </xsl:if>
      <xsl:apply-templates/>
    </span>
    <xsl:if test="not(@sID)"><xsl:text> </xsl:text></xsl:if>
  </xsl:template>
  <xsl:template match="lg">
    <div class="stanza"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="l">
    <div class="line"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="note | NOTE | XREF | VERS/DIV">
    <span class="note"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="transChange | foreign">
    <i><xsl:call-template name="content"/></i>
  </xsl:template>
  <xsl:template match="divineName">
    <span class="small-caps"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="BR">
    <br><xsl:call-template name="identify"/></br>
    <xsl:apply-templates/>
  </xsl:template>
</xsl:stylesheet>
