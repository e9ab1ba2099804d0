<!-- Laws in USLM and Akoma Ntoso. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'legislation'"/>

  <xsl:template match="meta">
    <div>
      <xsl:call-template name="identify"/>
      <xsl:call-template name="fold"><xsl:with-param name="nodes" select="node()"/></xsl:call-template>
    </div>
  </xsl:template>

  <!-- Any numbered or headed provision, whatever its element is called. -->
  <xsl:template match="*[num or heading]" priority="1">
    <xsl:variable name="lead" select="node()[self::num or self::heading or self::text()[not(normalize-space())]]
                                            [not(preceding-sibling::*[not(self::num or self::heading)])]"/>
    <section>
      <xsl:if test="not(heading)"><xsl:attribute name="class">numbered</xsl:attribute></xsl:if>
      <xsl:call-template name="identify"/>
      <xsl:element name="{concat(substring('div', 1, 3 * not(heading and @dodi:rank)),
                                 substring(concat('h', @dodi:rank), 1, 2 * boolean(heading and @dodi:rank)))}">
        <xsl:attribute name="class">
          <xsl:value-of select="substring('label heading', 1 + 6 * boolean(heading), 5 + 2 * boolean(heading))"/>
        </xsl:attribute>
        <xsl:for-each select="$lead[self::num] | $lead[not(self::*)]">
          <xsl:apply-templates select="." mode="lead"/>
        </xsl:for-each>
        <xsl:apply-templates select="$lead[self::heading]" mode="lead"/>
      </xsl:element>
      <div><xsl:apply-templates select="node()[count(. | $lead) != count($lead)]"/></div>
    </section>
  </xsl:template>
  <xsl:template match="*" mode="lead">
    <span><xsl:call-template name="identify"/><xsl:apply-templates/></span>
    <xsl:text> </xsl:text>
  </xsl:template>

  <xsl:template match="sidenote | authorialNote | sourceCredit">
    <span class="margin-note"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="sidenote/p | authorialNote/p">
    <span><xsl:call-template name="content"/></span>
    <xsl:text> </xsl:text>
  </xsl:template>
  <xsl:template match="page">
    <span class="page-mark"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="quotedStructure | quotedContent | embeddedStructure">
    <blockquote><xsl:call-template name="content"/></blockquote>
  </xsl:template>
  <xsl:template match="ref[@href] | a[@href]">
    <xsl:call-template name="link"/>
  </xsl:template>
  <xsl:template match="preface/p[not(@dodi:role = 'wrapper')] | preamble/p">
    <div class="p"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="term | def">
    <b><xsl:call-template name="content"/></b>
  </xsl:template>
  <xsl:template match="ins">
    <u><xsl:call-template name="content"/></u>
  </xsl:template>
  <xsl:template match="del">
    <s><xsl:call-template name="content"/></s>
  </xsl:template>
  <xsl:template match="act | bill | doc | judgment | debate | main | body | mainBody | section | preface | preface/* | preamble
                       | longTitle | longTitle/docTitle | officialTitle | enactingFormula | formula | content | chapeau
                       | continuation | intro | wrapUp | blockList | listIntroduction | subheading | proviso
                       | action | actionDescription | conclusions | attachments" priority="-0.1">
    <xsl:call-template name="plain"/>
  </xsl:template>
</xsl:stylesheet>
