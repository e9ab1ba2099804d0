<!-- XHTML, of which the generic stylesheet knows most. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'xhtml'"/>

  <xsl:template match="head">
    <div>
      <xsl:call-template name="identify"/>
      <xsl:call-template name="fold"><xsl:with-param name="nodes" select="node()"/></xsl:call-template>
    </div>
  </xsl:template>
  <xsl:template match="script | style">
    <pre class="said-again"><xsl:call-template name="content"/></pre>
  </xsl:template>
  <xsl:template match="html | body | main | section | article | header | footer | hgroup | nav | div | span
                       | address | details | summary | a[not(@href)] | abbr | time | small | mark | rb">
    <xsl:call-template name="plain"/>
  </xsl:template>
  <xsl:template match="aside">
    <div class="aside"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="figcaption">
    <div class="caption"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="figure | ruby | rt | rp | q | cite | s | ins | del | kbd | samp">
    <xsl:element name="{name()}"><xsl:call-template name="content"/></xsl:element>
  </xsl:template>
  <xsl:template match="hr">
    <hr><xsl:call-template name="identify"/></hr>
    <xsl:apply-templates/>
  </xsl:template>
</xsl:stylesheet>
