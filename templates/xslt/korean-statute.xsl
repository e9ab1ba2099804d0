<!-- Statutes as law.go.kr publishes them. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'statute'"/>

  <xsl:template match="기본정보">
    <div>
      <xsl:call-template name="identify"/>
      <xsl:call-template name="foreground">
        <xsl:with-param name="shown" select="법령명_한글"/>
      </xsl:call-template>
    </div>
  </xsl:template>

  <xsl:template match="조문단위 | 부칙단위">
    <xsl:variable name="shown" select="조문내용 | 항 | 호 | 조문참고자료 | 부칙내용"/>
    <section class="article" lang="ko">
      <xsl:call-template name="identify"/>
      <xsl:call-template name="foreground"><xsl:with-param name="shown" select="$shown"/></xsl:call-template>
    </section>
  </xsl:template>

  <!-- An article's text opens with its heading: 제1조(목적) 이 법은 ... -->
  <xsl:template match="조문내용[not(@dodi:heading)]">
    <xsl:variable name="label" select="string(../@dodi:label)"/>
    <xsl:variable name="opening" select="node()[1][self::text()]"/>
    <div class="provision">
      <xsl:call-template name="identify"/>
      <xsl:choose>
        <xsl:when test="$label and contains($opening, $label)
                        and not(normalize-space(substring-before($opening, $label)))">
          <xsl:element name="h{../@dodi:rank}">
            <xsl:attribute name="class">heading</xsl:attribute>
            <xsl:value-of select="$label"/>
          </xsl:element>
          <xsl:value-of select="substring-after($opening, $label)"/>
          <xsl:apply-templates select="node()[position() > 1]"/>
        </xsl:when>
        <xsl:otherwise><xsl:apply-templates/></xsl:otherwise>
      </xsl:choose>
    </div>
  </xsl:template>
  <xsl:template match="조문내용[@dodi:heading]">
    <div class="provision"><xsl:call-template name="content"/></div>
  </xsl:template>

  <xsl:template match="조문 | 개정문 | 제개정이유">
    <xsl:call-template name="plain"/>
  </xsl:template>
  <xsl:template match="항 | 호 | 목">
    <div class="clause"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="항내용 | 호내용 | 목내용">
    <div><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="부칙내용 | 개정문내용 | 제개정이유내용 | 별표내용">
    <div class="lines"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="조문참고자료 | 항제개정유형 | 항제개정일자문자열 | 호가지번호">
    <span class="minor"><xsl:call-template name="content"/></span>
  </xsl:template>

  <!-- A clause's text usually begins with its number again. -->
  <xsl:template match="항번호 | 호번호 | 목번호">
    <span class="label">
      <xsl:if test="starts-with(normalize-space(../항내용 | ../호내용 | ../목내용), translate(normalize-space(), '.', ''))">
        <xsl:attribute name="class">said-again</xsl:attribute>
      </xsl:if>
      <xsl:call-template name="content"/>
    </span>
  </xsl:template>
</xsl:stylesheet>
