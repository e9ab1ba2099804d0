<!-- TEI P4 and P5. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'tei'"/>
  <xsl:variable name="shows-names" select="false()"/>
  <xsl:variable name="captions"
                select="concat('|author=Author|editor=Editor|sponsor=Sponsor|funder=Funding|principal=Editor',
                               '|respStmt=Contributor|editionStmt=Edition|publicationStmt=Published|extent=Extent',
                               '|sourceDesc=Source|revisionDesc=History|langUsage=Language|keywords=Keywords',
                               '|facsimile=Page images|standOff=Annotations|')"/>
  <xsl:variable name="is-original" select="$reading = 'original'"/>
  <xsl:variable name="counts-lines" select="not(//l[@n or @part])"/>

  <xsl:template match="teiHeader">
    <div>
      <xsl:call-template name="identify"/>
      <xsl:apply-templates select="fileDesc"/>
      <xsl:if test="not(fileDesc)">
        <xsl:call-template name="fold"><xsl:with-param name="nodes" select="node()"/></xsl:call-template>
      </xsl:if>
    </div>
  </xsl:template>

  <xsl:template match="teiHeader/fileDesc">
    <div>
      <xsl:call-template name="identify"/>
      <xsl:apply-templates select="titleStmt"/>
      <xsl:call-template name="fold">
        <xsl:with-param name="nodes"
                        select="node()[not(self::titleStmt)]
                                | self::*[not(preceding-sibling::fileDesc)]/../node()[not(self::fileDesc)]"/>
      </xsl:call-template>
    </div>
  </xsl:template>

  <xsl:template match="standOff | facsimile">
    <xsl:call-template name="folded"/>
  </xsl:template>
  <xsl:template match="text | front | body | back | group | div | div1 | div2 | div3 | titlePage
                       | docTitle | fileDesc/titleStmt">
    <xsl:call-template name="plain"/>
  </xsl:template>
  <xsl:template match="ab | opener | closer | salute | signed | dateline | byline | trailer
                       | docAuthor">
    <p><xsl:call-template name="content"/></p>
  </xsl:template>
  <xsl:template match="titlePart">
    <xsl:call-template name="title"/>
  </xsl:template>
  <xsl:template match="titleStmt/title[not(@dodi:heading)]">
    <div class="minor"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="author/persName | editor/persName | persName/* | respStmt/*">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="author/persName[preceding-sibling::persName] | editor/persName[preceding-sibling::persName]
                       | respStmt/name[preceding-sibling::*[1][self::name]]
                       | respStmt/persName[preceding-sibling::*[1][self::persName]]" priority="0.6">
    <span class="generated">· </span>
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="respStmt/resp" priority="0.6">
    <span class="minor"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="author/idno | editor/idno | persName/idno" priority="0.6">
    <span class="technical"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="cell/note">
    <xsl:call-template name="inline-note"/>
  </xsl:template>
  <xsl:template match="sp/note | lg/note">
    <div class="line"><xsl:call-template name="inline-note"/></div>
  </xsl:template>
  <xsl:template match="note[@place = 'inline' and @dodi:role = 'inline']" priority="1">
    <span class="remark"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="encodingDesc/refsDecl | encodingDesc/tagsDecl | encodingDesc/appInfo | xenoData">
    <div class="technical"><xsl:call-template name="unknown"/></div>
  </xsl:template>
  <xsl:template match="sp">
    <div class="speech"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="speaker">
    <div class="speaker"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="lg">
    <div class="stanza"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="castItem">
    <div class="line"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="castList">
    <xsl:call-template name="plain"/>
  </xsl:template>
  <xsl:template match="stage">
    <p class="stage"><xsl:call-template name="content"/></p>
  </xsl:template>
  <xsl:template match="stage[@dodi:role = 'inline' and parent::*[not(self::sp or @dodi:role = 'group')]]">
    <span class="stage"><xsl:call-template name="content"/></span>
  </xsl:template>

  <xsl:template match="l">
    <div class="line">
      <xsl:choose>
        <xsl:when test="$counts-lines and not(ancestor::quote or ancestor::note or ancestor::p)">
          <xsl:call-template name="line-number"><xsl:with-param name="number" select="@dodi:place"/></xsl:call-template>
        </xsl:when>
        <xsl:otherwise><xsl:call-template name="line-number"/></xsl:otherwise>
      </xsl:choose>
      <xsl:call-template name="content"/>
    </div>
  </xsl:template>

  <!-- The source's line ends: kept in the original, and run on in regularised prose. -->
  <xsl:template match="lb[@n or @break = 'no' or ancestor::p]">
    <xsl:variable name="is-in-word" select="@break = 'no'"/>
    <span class="line-end varies generated">
      <xsl:call-template name="identify"/>
      <xsl:if test="$is-original">
        <xsl:variable name="before" select="normalize-space(preceding-sibling::node()[1])"/>
        <xsl:if test="$is-in-word and not(contains('-¬⸗=', substring($before, string-length($before))))">-</xsl:if>
        <xsl:if test="$before or preceding-sibling::*[1][not(self::pb)]"><br/></xsl:if>
      </xsl:if>
      <xsl:if test="@n"><span class="line-start"><xsl:call-template name="line-number"/></span></xsl:if>
    </span>
    <xsl:if test="not($is-in-word)"><xsl:text>&#10;</xsl:text></xsl:if>
    <xsl:apply-templates/>
  </xsl:template>
  <!-- Only the file's layout puts white space into a word that goes on. -->
  <xsl:template match="text()[following-sibling::node()[1]/@break = 'no' or preceding-sibling::node()[1]/@break = 'no']">
    <xsl:if test="normalize-space()">
      <xsl:if test="not(preceding-sibling::node()[1]/@break = 'no' or normalize-space(substring(., 1, 1)))"><xsl:text> </xsl:text></xsl:if>
      <xsl:value-of select="normalize-space()"/>
      <xsl:if test="not(following-sibling::node()[1]/@break = 'no' or normalize-space(substring(., string-length())))"><xsl:text> </xsl:text></xsl:if>
    </xsl:if>
  </xsl:template>

  <xsl:template match="pb">
    <span class="page-break">
      <xsl:if test="@n"><xsl:attribute name="data-n"><xsl:value-of select="@n"/></xsl:attribute></xsl:if>
      <xsl:call-template name="open"/>
      <xsl:if test="@facs"><img src="{@facs}" alt="{normalize-space(concat(dodi:say('Page'), ' ', @n))}"/></xsl:if>
      <xsl:apply-templates/>
    </span>
  </xsl:template>

  <xsl:template match="cb | milestone">
    <span class="milestone" title="{@unit}">
      <xsl:if test="@n and not(@unit = 'card')">
        <xsl:attribute name="data-n"><xsl:value-of select="@n"/></xsl:attribute>
      </xsl:if>
      <xsl:call-template name="content"/>
    </span>
  </xsl:template>

  <!-- Running heads and catchwords belong to the source's pages. -->
  <xsl:template match="fw">
    <span class="varies">
      <span class="remark">
        <xsl:if test="not($is-original)"><xsl:attribute name="class">alternative</xsl:attribute></xsl:if>
        <xsl:call-template name="content"/>
      </span>
    </span>
  </xsl:template>

  <xsl:template match="hi">
    <span>
      <xsl:attribute name="class">
        <xsl:choose>
          <xsl:when test="contains(@rend, 'bold')">bold</xsl:when>
          <xsl:when test="contains(@rend, 'sup')">raised</xsl:when>
          <xsl:when test="contains(@rend, 'sub')">lowered</xsl:when>
          <xsl:when test="contains(@rend, 'caps') or @rend = 'sc'">small-caps</xsl:when>
          <xsl:otherwise>italic</xsl:otherwise>
        </xsl:choose>
      </xsl:attribute>
      <xsl:call-template name="content"/>
    </span>
  </xsl:template>
  <xsl:template match="foreign | term[@dodi:role = 'inline'] | mentioned | gloss">
    <i><xsl:call-template name="content"/></i>
  </xsl:template>
  <xsl:template match="del">
    <del>
      <xsl:if test="parent::subst and not($is-original)"><xsl:attribute name="class">alternative</xsl:attribute></xsl:if>
      <xsl:call-template name="content"/>
    </del>
  </xsl:template>
  <xsl:template match="add">
    <ins><xsl:call-template name="content"/></ins>
  </xsl:template>
  <xsl:template match="supplied">
    <span class="supplied"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="unclear">
    <span class="unclear"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="gap">
    <span class="gap"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="q | said | soCalled">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="quote[l or lg or p or @dodi:role != 'inline'] | epigraph">
    <blockquote><xsl:call-template name="content"/></blockquote>
  </xsl:template>
  <xsl:template match="cit | listBibl">
    <xsl:call-template name="plain"/>
  </xsl:template>
  <xsl:template match="bibl[@dodi:role != 'inline']">
    <div class="reference"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="ref | ptr">
    <xsl:call-template name="link"/>
  </xsl:template>
  <xsl:template match="graphic">
    <xsl:call-template name="picture"/>
  </xsl:template>
  <xsl:template match="figure">
    <figure><xsl:call-template name="content"/></figure>
  </xsl:template>
  <xsl:template match="figDesc">
    <div class="caption"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="eg">
    <pre><xsl:call-template name="content"/></pre>
  </xsl:template>

  <xsl:template match="list">
    <ul>
      <xsl:if test="@type = 'ordered' or @rend = 'numbered'"><xsl:attribute name="class">order</xsl:attribute></xsl:if>
      <xsl:if test="label or item/label"><xsl:attribute name="class">simple</xsl:attribute></xsl:if>
      <xsl:call-template name="content"/>
    </ul>
  </xsl:template>
  <xsl:template match="list/item">
    <li><xsl:call-template name="content"/></li>
  </xsl:template>
  <xsl:template match="label">
    <span class="label"><xsl:call-template name="content"/></span>
  </xsl:template>

  <!-- Readings. The class "varies" tells the reader to offer the original and the regularised. -->

  <xsl:template match="subst">
    <span class="varies"><xsl:call-template name="content"/></span>
  </xsl:template>

  <xsl:template match="choice">
    <xsl:variable name="fitting" select="(sic | orig | abbr | am)[$is-original] | (corr | reg | expan | ex)[not($is-original)]"/>
    <xsl:variable name="shown" select="$fitting[1] | *[1][not($fitting)]"/>
    <span class="varies">
      <xsl:call-template name="open"/>
      <xsl:apply-templates select="$shown | text()[normalize-space()]"/>
      <xsl:for-each select="*[count(. | $shown) > 1]">
        <span class="alternative"><xsl:apply-templates select="."/></span>
      </xsl:for-each>
    </span>
  </xsl:template>
  <xsl:template match="choice/*[not(self::choice or self::app)] | lem | rdg | rdgGrp" priority="0.1">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>

  <!-- The chosen witness's reading stands in the text, or else the editor's. The reader moves
       the entry for the apparatus below its section. -->
  <xsl:template match="app">
    <xsl:variable name="groups" select=". | rdgGrp | rdgGrp/rdgGrp"/>
    <xsl:variable name="readings" select="$groups/lem | $groups/rdg"/>
    <xsl:variable name="attested"
                  select="$readings[$witness][contains(concat(' ', normalize-space(translate(@wit, '#', '')), ' '),
                                                       concat(' ', $witness, ' '))]"/>
    <xsl:variable name="lemmas" select="$readings[self::lem]"/>
    <xsl:variable name="shown"
                  select="$attested[1] | $lemmas[1][not($attested)] | $readings[1][not($attested or $lemmas)]"/>
    <xsl:variable name="others"
                  select="$groups/node()[self::* or normalize-space()][count(. | $shown | $groups) > count($shown | $groups)]"/>
    <xsl:choose>
      <xsl:when test="ancestor::note or not($others or $shown/@wit)">
        <span><xsl:call-template name="content"/></span>
      </xsl:when>
      <xsl:otherwise>
        <span class="lemma"><xsl:apply-templates select="$shown"/></span>
        <span class="apparatus">
          <xsl:call-template name="open"/>
          <span class="generated">
            <xsl:for-each select="ancestor::l[1]/@n"><b><xsl:value-of select="."/></b><xsl:text> </xsl:text></xsl:for-each>
            <xsl:variable name="words"><xsl:apply-templates select="$shown" mode="lemma"/></xsl:variable>
            <xsl:variable name="lemma" select="normalize-space($words)"/>
            <xsl:value-of select="concat(substring($lemma, 1, 60), substring('…', 1, string-length($lemma) > 60))"/>
            <xsl:if test="not($lemma)"><i><xsl:value-of select="dodi:say('omitted')"/></i></xsl:if>
            <xsl:text>]</xsl:text>
            <xsl:for-each select="$shown"><xsl:call-template name="sigla"/></xsl:for-each>
          </span>
          <xsl:for-each select="$others">
            <span class="generated"><xsl:if test="position() > 1 or $shown/@wit">;</xsl:if><xsl:text> </xsl:text></span>
            <xsl:apply-templates select="." mode="entry"/>
          </xsl:for-each>
        </span>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template match="node()" mode="entry"><xsl:apply-templates select="."/></xsl:template>
  <xsl:template match="note" mode="entry">
    <span class="remark"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="lem | rdg" mode="entry">
    <xsl:apply-templates select="."/>
    <span class="generated">
      <xsl:if test="not(normalize-space())"><i><xsl:value-of select="dodi:say('omitted')"/></i></xsl:if>
      <xsl:call-template name="sigla"/>
    </span>
  </xsl:template>

  <xsl:template match="note | subst/del" mode="lemma"/>
  <xsl:template match="app | choice" mode="lemma">
    <xsl:apply-templates select="*[1]" mode="lemma"/>
  </xsl:template>

  <xsl:template name="sigla">
    <xsl:param name="rest" select="normalize-space(translate(substring(@wit, 1, 2000), '#', ''))"/>
    <xsl:if test="$rest">
      <xsl:variable name="name" select="substring-before(concat($rest, ' '), ' ')"/>
      <xsl:text> </xsl:text>
      <a class="siglum" href="{$name}"><xsl:value-of select="$name"/></a>
      <xsl:call-template name="sigla"><xsl:with-param name="rest" select="substring-after($rest, ' ')"/></xsl:call-template>
    </xsl:if>
  </xsl:template>

  <xsl:template match="listWit">
    <div><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="witness">
    <div class="witness">
      <xsl:call-template name="open"/>
      <b class="siglum generated"><xsl:value-of select="@n | (@xml:id | @id | @sigil)[not(../@n)]"/></b>
      <xsl:text> </xsl:text>
      <xsl:apply-templates/>
    </div>
  </xsl:template>
  <xsl:template match="witness/msDesc | witness/bibl | witness/bibl/* | msIdentifier/*" priority="1">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="msIdentifier">
    <span class="names"><xsl:call-template name="content"/></span>
  </xsl:template>
</xsl:stylesheet>
