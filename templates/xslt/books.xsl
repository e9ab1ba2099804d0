<!-- Books in BITS and standards in STS, which share most of their elements with JATS. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:jats"/>

  <xsl:template match="book-meta | book-part-meta | collection-meta | iso-meta | std-meta | nat-meta | reg-meta">
    <div>
      <xsl:call-template name="identify"/>
      <xsl:call-template name="foreground">
        <xsl:with-param name="shown"
                        select="book-title-group | title-group | contrib-group | abstract | kwd-group | std-ref[1]"/>
      </xsl:call-template>
    </div>
  </xsl:template>
  <xsl:template match="book-body | book-back | front-matter | book-app-group | named-book-part-body | book-title-group
                       | termEntry | tig | definition | std | std/* | std-ref | annex-type">
    <xsl:call-template name="plain"/>
  </xsl:template>
  <xsl:template match="book-title">
    <xsl:call-template name="title"/>
  </xsl:template>

  <xsl:template match="term-sec">
    <section class="term-entry"><xsl:call-template name="content"/></section>
  </xsl:template>
  <!-- TBX gives a definition before its terms, where it would seem to belong to the entry above. -->
  <xsl:template match="langSet">
    <div>
      <xsl:call-template name="open"/>
      <xsl:apply-templates select="tig"/>
      <xsl:apply-templates select="node()[not(self::tig)]"/>
    </div>
  </xsl:template>
  <xsl:template match="ref/std">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="std/fn" priority="1">
    <xsl:call-template name="inline-note"/>
  </xsl:template>

  <xsl:template match="non-normative-note | non-normative-example | normative-note | normative-example
                       | langSet/note | langSet/example">
    <div class="aside"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="tig/term[not(@dodi:heading)]">
    <div class="term"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="langSet/source | partOfSpeech | normativeAuthorization | termType">
    <div class="minor"><xsl:call-template name="content"/></div>
  </xsl:template>
</xsl:stylesheet>
