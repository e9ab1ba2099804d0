<!-- TEI P4 and P5. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'tei'"/>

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

  <xsl:template match="standOff">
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
  <xsl:template match="cell/note">
    <span class="note"><xsl:call-template name="content"/></span>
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
      <xsl:if test="@n mod 5 = 0">
        <xsl:attribute name="data-n"><xsl:value-of select="@n"/></xsl:attribute>
      </xsl:if>
      <xsl:call-template name="content"/>
    </div>
  </xsl:template>

  <xsl:template match="pb | cb | milestone">
    <span class="milestone" title="{@unit}">
      <xsl:if test="@n and not(@unit = 'card')">
        <xsl:attribute name="data-n"><xsl:value-of select="@n"/></xsl:attribute>
      </xsl:if>
      <xsl:call-template name="content"/>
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
    <del><xsl:call-template name="content"/></del>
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
  <xsl:template match="choice/*[preceding-sibling::*] | rdg">
    <span class="variant"><xsl:call-template name="content"/></span>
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
</xsl:stylesheet>
