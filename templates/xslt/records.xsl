<!-- Catalogue records: MARCXML, MODS, Dublin Core, OAI-PMH answers and PubMed. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'records'"/>

  <!-- A captioned field whose parts stand in one line. -->
  <xsl:template name="field">
    <xsl:param name="caption" select="@dodi:name"/>
    <div class="datum text" data-name="{$caption}">
      <xsl:call-template name="identify"/>
      <div><xsl:apply-templates mode="in-line"/></div>
    </div>
  </xsl:template>
  <xsl:template match="*" mode="in-line">
    <span>
      <xsl:if test="self::role or self::Affiliation or self::Initials[../ForeName] or @code >= 0">
        <xsl:attribute name="class">minor</xsl:attribute>
      </xsl:if>
      <xsl:call-template name="identify"/>
      <xsl:apply-templates mode="in-line"/>
    </span>
    <xsl:text> </xsl:text>
  </xsl:template>

  <!-- What only cataloguers read is folded. -->
  <xsl:template match="record | mods | MedlineCitation | PubmedArticle">
    <xsl:variable name="folded"
                  select="leader | controlfield | datafield[@tag &lt; 20 or @tag > 24 and @tag &lt; 100 or @tag >= 900]
                          | header | about | recordInfo | extension | PubmedData | MedlineJournalInfo
                          | DateCreated | DateCompleted | DateRevised | CitationSubset"/>
    <section>
      <xsl:call-template name="open"/>
      <xsl:apply-templates select="node()[count(. | $folded) != count($folded)]"/>
      <xsl:call-template name="fold"><xsl:with-param name="nodes" select="$folded"/></xsl:call-template>
    </section>
  </xsl:template>
  <xsl:template match="metadata | dc[not(@dodi:level)] | Article | AuthorList | MeshHeadingList | Abstract
                       | originInfo | ListRecords | GetRecord">
    <xsl:call-template name="plain"/>
  </xsl:template>

  <xsl:template match="datafield[not(@dodi:heading)] | controlfield[not(@dodi:heading)]">
    <xsl:variable name="captions"
                  select="' 020:ISBN; 022:ISSN; 024:Identifier; 130:Title; 250:Edition; 260:Published; 264:Published;
                            300:Extent; 490:Series; 505:Contents; 520:Summary; 651:Place; 655:Genre; 852:Location;
                            856:Online; 1:Creator; 2:Title; 3:Description; 4:Series; 5:Note; 6:Subject;
                            7:Contributor; 8:Series;'"/>
    <xsl:variable name="own" select="substring-after($captions, concat(' ', @tag, ':'))"/>
    <xsl:variable name="block" select="substring-after($captions, concat(' ', substring(@tag, 1, 1), ':'))"/>
    <xsl:call-template name="field">
      <xsl:with-param name="caption" select="substring-before(concat($own, $block, @tag, ';'), ';')"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="titleInfo[not(@dodi:heading)]">
    <xsl:call-template name="field"><xsl:with-param name="caption" select="'Title'"/></xsl:call-template>
  </xsl:template>
  <xsl:template match="MeshHeading">
    <xsl:call-template name="field"><xsl:with-param name="caption" select="'Subject'"/></xsl:call-template>
  </xsl:template>
  <xsl:template match="name[namePart] | mods/subject | language[languageTerm] | physicalDescription
                       | Author | Journal | Pagination | Chemical | Grant | *[Year]">
    <xsl:call-template name="field"/>
  </xsl:template>
  <xsl:template match="AbstractText">
    <p>
      <xsl:call-template name="identify"/>
      <xsl:if test="@Label"><b class="generated"><xsl:value-of select="@Label"/>. </b></xsl:if>
      <xsl:apply-templates/>
    </p>
  </xsl:template>
  <xsl:template match="note[not(@dodi:heading)]">
    <xsl:call-template name="field">
      <xsl:with-param name="caption" select="(@displayLabel | @dodi:name[not(../@displayLabel)])"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="identifier[not(* or @dodi:heading)][starts-with(., 'http')] | url[not(*)]">
    <div class="datum text" data-name="{@dodi:name}">
      <xsl:call-template name="identify"/>
      <div><a href="{normalize-space()}"><xsl:apply-templates/></a></div>
    </div>
  </xsl:template>
  <xsl:template match="datafield[@tag = 856]/subfield[@code = 'u']" mode="in-line">
    <a href="{normalize-space()}"><xsl:call-template name="content"/></a>
    <xsl:text> </xsl:text>
  </xsl:template>
</xsl:stylesheet>
