<!-- JATS and the NLM article DTDs. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'jats'"/>
  <xsl:variable name="shows-names" select="false()"/>
  <xsl:variable name="captions"
                select="concat('|journal-meta=Journal|issn=ISSN|publisher=Publisher|article-id=Identifier',
                               '|article-categories=Subjects|pub-date=Published|volume=Volume|issue=Issue',
                               '|fpage=First page|lpage=Last page|elocation-id=Article number|history=History',
                               '|permissions=Rights|funding-group=Funding|author-notes=Notes|')"/>

  <xsl:template match="front">
    <div>
      <xsl:call-template name="identify"/>
      <xsl:apply-templates select="node()[not(self::journal-meta and ../article-meta)]"/>
    </div>
  </xsl:template>

  <xsl:template match="article-meta | front-stub">
    <xsl:variable name="doi" select="article-id[@pub-id-type = 'doi']"/>
    <xsl:variable name="shown"
                  select="title-group | contrib-group | aff | abstract | trans-abstract | kwd-group | $doi"/>
    <div>
      <xsl:call-template name="identify"/>
      <xsl:apply-templates select="title-group | contrib-group | aff"/>
      <xsl:apply-templates select="$doi"/>
      <xsl:call-template name="fold">
        <xsl:with-param name="nodes"
                        select="node()[count(. | $shown) != count($shown)]
                                | self::article-meta[not(preceding-sibling::article-meta)]/parent::front/journal-meta"/>
      </xsl:call-template>
      <xsl:apply-templates select="abstract | trans-abstract | kwd-group"/>
    </div>
  </xsl:template>

  <xsl:template match="body | back | title-group | fn-group | app-group | fig-group">
    <xsl:call-template name="plain"/>
  </xsl:template>
  <xsl:template match="article-title | subtitle">
    <xsl:call-template name="title"/>
  </xsl:template>
  <xsl:template match="alt-title | aff | corresp | table-wrap-foot | attrib | object-id | fn">
    <div class="minor"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="p/fn | title/fn | td/fn">
    <xsl:call-template name="note"/>
  </xsl:template>
  <xsl:template match="journal-id | counts | custom-meta-group | custom-meta-wrap
                       | object-id[not(@pub-id-type = 'doi')]">
    <div class="technical"><xsl:call-template name="unknown"/></div>
  </xsl:template>
  <xsl:template match="pub-id[@pub-id-type = 'doi']" priority="2">
    <xsl:call-template name="doi"/>
  </xsl:template>
  <xsl:template match="article-id[@pub-id-type = 'doi'] | object-id[@pub-id-type = 'doi']">
    <div class="minor"><span class="generated">DOI </span><xsl:call-template name="doi"/></div>
  </xsl:template>
  <xsl:template match="pub-id[@pub-id-type = 'pmid']" priority="2">
    <a href="https://pubmed.ncbi.nlm.nih.gov/{normalize-space()}/">
      <xsl:call-template name="identify"/>
      <span class="generated">PubMed </span>
      <xsl:apply-templates/>
    </a>
  </xsl:template>
  <xsl:template match="contrib-group">
    <div class="people"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="contrib">
    <span class="person">
      <xsl:call-template name="open"/>
      <xsl:apply-templates select="node()[not(self::contrib-id)]"/>
      <xsl:apply-templates select="contrib-id"/>
    </span>
  </xsl:template>
  <xsl:template match="contrib/contrib-id" priority="0.6">
    <xsl:if test="contains(., 'orcid.org/')">
      <a class="minor generated" href="https://orcid.org/{normalize-space(substring-after(., 'orcid.org/'))}">ORCID</a>
    </xsl:if>
    <span class="technical"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="contrib/* | aff/* | aff/*/* | name/* | string-name/* | date/* | pub-date/*">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="contrib/role | contrib/aff | contrib/email | contrib/address | contrib/bio">
    <span class="minor"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="contrib/name[not(@name-style = 'eastern' or text()[normalize-space()])]" priority="1">
    <span>
      <xsl:call-template name="identify"/>
      <xsl:for-each select="prefix | given-names">
        <xsl:apply-templates select="."/>
        <xsl:text> </xsl:text>
      </xsl:for-each>
      <xsl:apply-templates select="node()[not(self::prefix or self::given-names)]"/>
    </span>
  </xsl:template>
  <xsl:template match="contrib/xref | aff/label | aff/sup">
    <sup><xsl:call-template name="content"/></sup>
  </xsl:template>
  <xsl:template match="contrib/xref[normalize-space()]" priority="0.6">
    <sup><xsl:call-template name="link"/></sup>
  </xsl:template>
  <xsl:template match="kwd-group">
    <div class="keywords"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="kwd">
    <span class="keyword"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="label">
    <span class="label"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="sc">
    <span class="small-caps"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="strike">
    <s><xsl:call-template name="content"/></s>
  </xsl:template>
  <xsl:template match="xref | ext-link | uri">
    <xsl:call-template name="link"/>
  </xsl:template>
  <xsl:template match="graphic | inline-graphic">
    <xsl:call-template name="picture"/>
  </xsl:template>

  <xsl:template match="list">
    <ul class="{@list-type}">
      <xsl:if test="list-item/label"><xsl:attribute name="class">simple</xsl:attribute></xsl:if>
      <xsl:call-template name="content"/>
    </ul>
  </xsl:template>
  <xsl:template match="list-item">
    <li>
      <xsl:if test="label"><xsl:attribute name="class">labelled</xsl:attribute></xsl:if>
      <xsl:call-template name="content"/>
    </li>
  </xsl:template>
  <xsl:template match="def-list">
    <div class="definitions"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="def-item">
    <div><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="def-item/term">
    <div class="term"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="def">
    <div class="definition"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="fig | table-wrap | media | supplementary-material | chem-struct-wrap">
    <figure><xsl:call-template name="content"/></figure>
  </xsl:template>
  <xsl:template match="boxed-text | statement">
    <div class="aside"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="disp-quote">
    <blockquote><xsl:call-template name="content"/></blockquote>
  </xsl:template>
  <xsl:template match="preformat | code[not(@dodi:role = 'inline')]">
    <pre><xsl:call-template name="content"/></pre>
  </xsl:template>
  <xsl:template match="verse-group">
    <div class="stanza"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="verse-line">
    <div class="line"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="speech">
    <div class="speech"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="speaker">
    <div class="speaker"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="disp-formula">
    <div class="formula scroll"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="alternatives">
    <span class="alternatives"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="tex-math">
    <code><xsl:call-template name="content"/></code>
  </xsl:template>

  <xsl:template match="ref">
    <div class="reference"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="element-citation | nlm-citation | citation[not(text()[normalize-space()])]">
    <span class="citation"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="mixed-citation | citation[text()[normalize-space()]]">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="element-citation/* | nlm-citation/* | citation/*
                       | mixed-citation/article-title | person-group/*">
    <span>
      <!-- CSS ends each field of a citation with a full stop, unless it has its own. -->
      <xsl:if test="contains('.?!', substring(normalize-space(), string-length(normalize-space())))">
        <xsl:attribute name="class">stopped</xsl:attribute>
      </xsl:if>
      <xsl:call-template name="content"/>
    </span>
  </xsl:template>
  <xsl:template match="person-group/text()[not(normalize-space() or following-sibling::*)]
                       | person-group/name/text()[not(normalize-space() or following-sibling::*)]"/>
  <xsl:template match="element-citation/person-group | nlm-citation/person-group
                       | citation/person-group">
    <span class="names"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="element-citation/source | mixed-citation/source | nlm-citation/source
                       | citation/source">
    <cite><xsl:call-template name="content"/></cite>
  </xsl:template>
  <xsl:template match="element-citation/lpage | nlm-citation/lpage | citation/lpage">
    <span class="last-page"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="element-citation/ext-link | citation/ext-link">
    <xsl:call-template name="link"/>
  </xsl:template>
  <xsl:template match="etal[not(node())]" priority="1">
    <span class="generated"><xsl:call-template name="identify"/>et al</span>
  </xsl:template>
</xsl:stylesheet>
