<!-- MathML, which browsers set themselves. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" xmlns:m="http://www.w3.org/1998/Math/MathML"
                exclude-result-prefixes="dodi m">

  <xsl:template match="m:*">
    <xsl:element name="{local-name()}">
      <xsl:copy-of select="@*[not(namespace-uri()) and name() != 'id' and name() != 'class']"/>
      <xsl:call-template name="content"/>
    </xsl:element>
  </xsl:template>

  <!-- Browsers have dropped mfenced. -->
  <xsl:template match="m:mfenced">
    <xsl:variable name="separators"
                  select="translate(concat(@separators, substring(',', 1, not(@separators))), ' ', '')"/>
    <mrow>
      <xsl:call-template name="identify"/>
      <mo class="generated"><xsl:value-of select="concat(@open, substring('(', 1, not(@open)))"/></mo>
      <xsl:for-each select="node()">
        <xsl:apply-templates select="."/>
        <xsl:if test="self::* and following-sibling::* and $separators">
          <mo class="generated">
            <xsl:value-of select="substring(concat(substring($separators, count(preceding-sibling::*) + 1),
                                  substring($separators, string-length($separators))), 1, 1)"/>
          </mo>
        </xsl:if>
      </xsl:for-each>
      <mo class="generated"><xsl:value-of select="concat(@close, substring(')', 1, not(@close)))"/></mo>
    </mrow>
  </xsl:template>
</xsl:stylesheet>
