<!-- Catalogue records: MARCXML, MODS, Dublin Core, OAI-PMH answers and PubMed. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'records'"/>
  <xsl:variable name="captions"
                select="'|abstract=Summary|accessCondition=Rights|contributor=Contributor|creator=Creator|date=Date|
                         |dateCreated=Date|dateIssued=Date|description=Description|edition=Edition|genre=Genre|
                         |identifier=Identifier|language=Language|location=Location|name=Name|note=Note|
                         |physicalDescription=Extent|place=Place|publisher=Publisher|relatedItem=Related material|
                         |rights=Rights|source=Source|subject=Subject|tableOfContents=Contents|title=Title|
                         |titleInfo=Title|type=Type|typeOfResource=Type|Affiliation=Affiliation|Author=Author|
                         |Chemical=Substance|Grant=Funding|Journal=Journal|Language=Language|MeshHeading=Subject|
                         |Pagination=Page|PublicationType=Type|'"/>

  <!-- A captioned field whose parts stand in one line. -->
  <xsl:template name="field">
    <xsl:param name="caption"><xsl:call-template name="caption"/></xsl:param>
    <div class="datum text" data-name="{$caption}{@dodi:name[not(string($caption))]}">
      <xsl:call-template name="identify"/>
      <div><xsl:apply-templates mode="in-line"/></div>
    </div>
  </xsl:template>
  <xsl:template match="*" mode="in-line">
    <span>
      <xsl:if test="self::role or self::Affiliation or self::Initials[../ForeName] or self::ISSN
                    or self::ISOAbbreviation or self::RegistryNumber or self::QualifierName or @code >= 0">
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
                          | DateCreated | DateCompleted | DateRevised | CitationSubset | PMID"/>
    <section>
      <xsl:call-template name="open"/>
      <xsl:apply-templates select="node()[count(. | $folded) != count($folded)]"/>
      <xsl:call-template name="fold"><xsl:with-param name="nodes" select="$folded"/></xsl:call-template>
    </section>
  </xsl:template>
  <xsl:template match="metadata | dc[not(@dodi:level)] | AuthorList | MeshHeadingList | Abstract
                       | ChemicalList | GrantList | PublicationTypeList
                       | originInfo | ListRecords | GetRecord">
    <xsl:call-template name="plain"/>
  </xsl:template>

  <xsl:template match="Article">
    <div>
      <xsl:call-template name="open"/>
      <xsl:apply-templates select="ArticleTitle"/>
      <xsl:apply-templates select="node()[not(self::ArticleTitle)]"/>
    </div>
  </xsl:template>

  <xsl:template match="datafield[not(@dodi:heading)] | controlfield[not(@dodi:heading)]">
    <xsl:variable name="by-tag"
                  select="' 020:ISBN; 022:ISSN; 024:Identifier; 130:Title; 250:Edition; 260:Published; 264:Published;
                            300:Extent; 490:Series; 505:Contents; 520:Summary; 651:Place; 655:Genre; 852:Location;
                            856:Link; 1:Creator; 2:Title; 3:Description; 4:Series; 5:Note; 6:Subject;
                            7:Contributor; 8:Series;'"/>
    <xsl:variable name="own" select="substring-after($by-tag, concat(' ', @tag, ':'))"/>
    <xsl:variable name="block" select="substring-after($by-tag, concat(' ', substring(@tag, 1, 1), ':'))"/>
    <xsl:call-template name="field">
      <xsl:with-param name="caption" select="dodi:say(substring-before(concat($own, $block, @tag, ';'), ';'))"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="titleInfo[not(@dodi:heading)] | name[namePart] | mods/subject | language[languageTerm]
                       | physicalDescription | Author | Journal | Pagination | Chemical | Grant | MeshHeading | *[Year]">
    <xsl:call-template name="field"/>
  </xsl:template>
  <!-- MODS gives a range of dates as two elements. -->
  <xsl:template match="originInfo/*[@point = 'start'][@dodi:id][following-sibling::*[1][@point = 'end']]" priority="1">
    <div class="datum text" data-name="{dodi:say('Dates')}">
      <xsl:call-template name="identify"/>
      <div>
        <xsl:apply-templates/>
        <span class="generated">–</span>
        <xsl:apply-templates select="following-sibling::*[1]" mode="in-line"/>
      </div>
    </div>
  </xsl:template>
  <xsl:template match="originInfo/*[@point = 'end'][preceding-sibling::*[1][@point = 'start']/@dodi:id]" priority="1"/>
  <xsl:template match="AbstractText">
    <p>
      <xsl:call-template name="identify"/>
      <xsl:if test="@Label"><b class="generated"><xsl:value-of select="@Label"/>. </b></xsl:if>
      <xsl:apply-templates/>
    </p>
  </xsl:template>
  <xsl:template match="note[not(@dodi:heading)]">
    <xsl:call-template name="field">
      <xsl:with-param name="caption" select="concat(@displayLabel, substring(dodi:say('Note'), 1, 99 * not(@displayLabel)))"/>
    </xsl:call-template>
  </xsl:template>

  <xsl:template match="identifier[not(* or @dodi:heading)][starts-with(., 'http')] | url[not(*)]">
    <div class="datum text" data-name="{dodi:say('Link')}">
      <xsl:call-template name="identify"/>
      <div><a href="{normalize-space()}"><xsl:apply-templates/></a></div>
    </div>
  </xsl:template>
  <xsl:template match="datafield[@tag = 856]/subfield[@code = 'u']" mode="in-line">
    <a href="{normalize-space()}"><xsl:call-template name="content"/></a>
    <xsl:text> </xsl:text>
  </xsl:template>
</xsl:stylesheet>
