<!-- The DODI paper's form: level_a, level_b, ... with the label as leading text. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'terms'"/>

  <xsl:template match="*[@dodi:level]">
    <section>
      <xsl:if test="@dummy_id = '1'"><xsl:attribute name="class">dummy</xsl:attribute></xsl:if>
      <xsl:call-template name="identify"/>
      <xsl:if test="@code"><span class="code generated"><xsl:value-of select="@code"/></span></xsl:if>
      <xsl:if test="@dodi:unheaded">
        <span class="generated"><xsl:value-of select="@dodi:label"/></span>
      </xsl:if>
      <xsl:apply-templates/>
    </section>
  </xsl:template>

  <xsl:template match="*[@dummy_id = '1']/dodi:heading">
    <div class="technical"><xsl:call-template name="title"/></div>
  </xsl:template>
</xsl:stylesheet>
