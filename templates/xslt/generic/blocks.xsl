<!-- Named templates that the stylesheets build with. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" xmlns:m="http://www.w3.org/1998/Math/MathML"
                exclude-result-prefixes="dodi m">

  <xsl:template name="identify">
    <xsl:if test="@dodi:id">
      <xsl:attribute name="id">e<xsl:value-of select="@dodi:id"/></xsl:attribute>
    </xsl:if>
    <xsl:if test="@dodi:level">
      <xsl:attribute name="data-node"><xsl:value-of select="@dodi:level"/></xsl:attribute>
    </xsl:if>
    <xsl:if test="@xml:lang">
      <xsl:attribute name="lang"><xsl:value-of select="@xml:lang"/></xsl:attribute>
    </xsl:if>
  </xsl:template>

  <xsl:template name="open">
    <xsl:call-template name="identify"/>
    <xsl:if test="@dodi:unheaded">
      <xsl:element name="h{@dodi:rank}">
        <xsl:attribute name="class">heading generated</xsl:attribute>
        <xsl:value-of select="@dodi:label"/>
      </xsl:element>
    </xsl:if>
  </xsl:template>

  <xsl:template name="content">
    <xsl:call-template name="open"/>
    <xsl:choose>
      <xsl:when test="@dodi:heading">
        <xsl:element name="h{@dodi:heading}">
          <xsl:attribute name="class">heading</xsl:attribute>
          <xsl:apply-templates/>
        </xsl:element>
      </xsl:when>
      <xsl:otherwise><xsl:apply-templates/></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:template name="title">
    <xsl:choose>
      <xsl:when test="@dodi:heading">
        <xsl:element name="h{@dodi:heading}">
          <xsl:attribute name="class">heading</xsl:attribute>
          <xsl:call-template name="identify"/>
          <xsl:apply-templates/>
        </xsl:element>
      </xsl:when>
      <xsl:when test="@dodi:role = 'inline'">
        <cite><xsl:call-template name="content"/></cite>
      </xsl:when>
      <xsl:when test="@dodi:role = 'wrapper'"><div><xsl:call-template name="content"/></div></xsl:when>
      <xsl:otherwise><p class="title"><xsl:call-template name="content"/></p></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- An element that needs no caption. -->
  <xsl:template name="plain">
    <xsl:choose>
      <xsl:when test="@dodi:heading"><xsl:call-template name="title"/></xsl:when>
      <xsl:when test="@dodi:level"><section><xsl:call-template name="content"/></section></xsl:when>
      <xsl:when test="@dodi:role = 'inline'">
        <span><xsl:call-template name="content"/></span>
      </xsl:when>
      <xsl:when test="@dodi:role = 'text'"><p><xsl:call-template name="content"/></p></xsl:when>
      <xsl:otherwise><div><xsl:call-template name="content"/></div></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- The reader moves a span of the class "note" below its section, and leaves a mark. -->
  <xsl:template name="inline-note">
    <span class="note">
      <xsl:if test="@n and string-length(@n) &lt; 5">
        <xsl:attribute name="data-n"><xsl:value-of select="@n"/></xsl:attribute>
      </xsl:if>
      <xsl:call-template name="content"/>
    </span>
  </xsl:template>

  <xsl:template name="note">
    <xsl:choose>
      <xsl:when test="@dodi:role = 'inline'"><xsl:call-template name="inline-note"/></xsl:when>
      <xsl:otherwise><div class="aside"><xsl:call-template name="content"/></div></xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <!-- Folds away what few readers want. It is still in the page, and can be searched. -->
  <xsl:template name="fold">
    <xsl:param name="nodes"/>
    <xsl:param name="subject" select="''"/>
    <xsl:if test="$nodes[self::* or normalize-space()]">
      <details>
        <!-- An element without an id only wraps the part that was asked for. -->
        <xsl:if test="not(@dodi:id)"><xsl:attribute name="open"/></xsl:if>
        <summary class="generated"><xsl:value-of select="concat($details, $subject)"/></summary>
        <xsl:apply-templates select="$nodes"/>
      </details>
    </xsl:if>
  </xsl:template>

  <xsl:template name="caption">
    <xsl:value-of select="dodi:say(substring-before(substring-after($captions, concat('|', name(), '=')), '|'))"/>
  </xsl:template>

  <xsl:template name="folded">
    <div>
      <xsl:call-template name="open"/>
      <xsl:call-template name="fold">
        <xsl:with-param name="nodes" select="node()"/>
        <xsl:with-param name="subject">
          <xsl:variable name="caption"><xsl:call-template name="caption"/></xsl:variable>
          <xsl:if test="string($caption)">: <xsl:value-of select="$caption"/></xsl:if>
        </xsl:with-param>
      </xsl:call-template>
    </div>
  </xsl:template>

  <!-- Shows the children given, and folds the others. -->
  <xsl:template name="foreground">
    <xsl:param name="shown"/>
    <xsl:apply-templates select="$shown"/>
    <xsl:call-template name="fold">
      <xsl:with-param name="nodes" select="node()[count(. | $shown) != count($shown)]"/>
    </xsl:call-template>
  </xsl:template>

  <!-- The reader finds what any other address names: an id elsewhere in the document, or an image. -->
  <xsl:template name="link">
    <xsl:variable name="written"
                  select="normalize-space(@*[local-name() = 'href'] | @url | @target | @rid | @linkend
                                          | self::uri[not(@*[local-name() = 'href'])]/text())"/>
    <xsl:variable name="first" select="substring-before(concat($written, ' '), ' ')"/>
    <xsl:variable name="address">
      <xsl:choose>
        <xsl:when test="starts-with($first, '10.') and contains($first, '/')">
          <xsl:call-template name="doi-address"><xsl:with-param name="doi" select="$first"/></xsl:call-template>
        </xsl:when>
        <xsl:when test="starts-with($first, 'www.')">https://<xsl:value-of select="$first"/></xsl:when>
        <xsl:when test="starts-with($first, '#') and contains($first, '/')">
          <xsl:value-of select="substring-after($first, '/')"/>
        </xsl:when>
        <xsl:when test="starts-with($first, '#')"><xsl:value-of select="substring($first, 2)"/></xsl:when>
        <xsl:when test="@rid or @target"><xsl:value-of select="$first"/></xsl:when>
        <xsl:otherwise><xsl:value-of select="$written"/></xsl:otherwise>
      </xsl:choose>
    </xsl:variable>
    <xsl:variable name="target" select="key('target', string($address))[@dodi:id][1]"/>
    <a>
      <xsl:choose>
        <xsl:when test="$target">
          <xsl:attribute name="href">#e<xsl:value-of select="$target/@dodi:id"/></xsl:attribute>
        </xsl:when>
        <!-- A path from the root is of the site that the document came from. -->
        <xsl:when test="$written and not(starts-with($address, '/'))">
          <xsl:attribute name="href"><xsl:value-of select="$address"/></xsl:attribute>
        </xsl:when>
      </xsl:choose>
      <xsl:call-template name="content"/>
      <xsl:if test="not(normalize-space() or *)">
        <xsl:variable name="name"
                      select="normalize-space(@*[local-name() = 'title' or local-name() = 'linktitle']
                                              | $target/@dodi:label | $target/label | $target/title)"/>
        <span class="generated">
          <xsl:value-of select="$name"/>
          <xsl:if test="not($name)"><xsl:value-of select="concat($written, @keyref)"/></xsl:if>
        </span>
      </xsl:if>
    </a>
  </xsl:template>

  <xsl:template name="doi-address">
    <xsl:param name="doi" select="normalize-space()"/>
    <xsl:text>https://doi.org/10.</xsl:text>
    <xsl:call-template name="escaped">
      <xsl:with-param name="text" select="translate(substring-after($doi, '10.'), ' ', '')"/>
    </xsl:call-template>
  </xsl:template>

  <!-- A DOI may hold the two signs that would end an address's path. -->
  <xsl:template name="escaped">
    <xsl:param name="text"/>
    <xsl:variable name="plain" select="substring-before(concat(translate($text, '?', '#'), '#'), '#')"/>
    <xsl:variable name="sign" select="substring($text, string-length($plain) + 1, 1)"/>
    <xsl:value-of select="$plain"/>
    <xsl:if test="$sign and string-length($text) &lt; 300">
      <xsl:value-of select="substring('%23%3F', 1 + 3 * ($sign = '?'), 3)"/>
      <xsl:call-template name="escaped">
        <xsl:with-param name="text" select="substring-after($text, $sign)"/>
      </xsl:call-template>
    </xsl:if>
  </xsl:template>

  <!-- An element whose text is a DOI. -->
  <xsl:template name="doi">
    <a class="doi">
      <xsl:if test="contains(., '10.')">
        <xsl:attribute name="href"><xsl:call-template name="doi-address"/></xsl:attribute>
      </xsl:if>
      <xsl:call-template name="content"/>
    </a>
  </xsl:template>

  <!-- The reader puts the stored file, a link or the alternative text in the image's place. -->
  <xsl:template name="picture">
    <xsl:variable name="file" select="string(@*[local-name() = 'href'] | @src | @url | @fileref)"/>
    <xsl:variable name="words" select="@alt | alt | alt-text | desc | ../alt-text | ../figDesc | ../../textobject"/>
    <span class="picture">
      <xsl:call-template name="open"/>
      <img src="{$file}" alt="{normalize-space($words | ../label[not($words)])}"/>
      <xsl:apply-templates/>
      <span class="technical generated"><xsl:value-of select="substring($file, 1, 200)"/></span>
    </span>
  </xsl:template>

  <!-- Every line has its number, and every fifth shows it. -->
  <xsl:template name="line-number">
    <xsl:param name="number" select="@n | @dodi:n[not(../@n)]"/>
    <xsl:if test="string($number)">
      <xsl:attribute name="data-line"><xsl:value-of select="$number"/></xsl:attribute>
    </xsl:if>
    <xsl:if test="$number mod 5 = 0">
      <xsl:attribute name="data-n"><xsl:value-of select="$number"/></xsl:attribute>
    </xsl:if>
  </xsl:template>

  <xsl:template name="table">
    <div class="scroll"><table><xsl:call-template name="content"/></table></div>
  </xsl:template>

  <xsl:template name="empty-cells">
    <xsl:param name="count"/>
    <xsl:if test="$count > 0">
      <td/>
      <xsl:call-template name="empty-cells"><xsl:with-param name="count" select="$count - 1"/></xsl:call-template>
    </xsl:if>
  </xsl:template>

  <xsl:template name="cell">
    <xsl:variable name="is-head"
                  select="(self::th or ../parent::thead or (. | ..)/@role = 'label') and normalize-space()"/>
    <xsl:call-template name="empty-cells"><xsl:with-param name="count" select="@dodi:skips"/></xsl:call-template>
    <xsl:element name="t{substring('dh', 1 + $is-head, 1)}">
      <xsl:copy-of select="@colspan | @rowspan"/>
      <xsl:if test="@cols"><xsl:attribute name="colspan"><xsl:value-of select="@cols"/></xsl:attribute></xsl:if>
      <xsl:if test="@rows"><xsl:attribute name="rowspan"><xsl:value-of select="@rows"/></xsl:attribute></xsl:if>
      <xsl:if test="@morerows">
        <xsl:attribute name="rowspan"><xsl:value-of select="@morerows + 1"/></xsl:attribute>
      </xsl:if>
      <xsl:if test="@dodi:columns > 1">
        <xsl:attribute name="colspan"><xsl:value-of select="@dodi:columns"/></xsl:attribute>
      </xsl:if>
      <xsl:if test="@align = 'right' or @align = 'center'">
        <xsl:attribute name="class">to-<xsl:value-of select="@align"/></xsl:attribute>
      </xsl:if>
      <xsl:call-template name="content"/>
    </xsl:element>
  </xsl:template>

  <xsl:template name="attributes">
    <xsl:variable name="shown"
                  select="@*[not(namespace-uri()) and name() != 'id' and not(. = ../@dodi:label)]"/>
    <xsl:if test="$shown and $kind = 'generic'">
      <span class="attributes generated">
        <xsl:for-each select="$shown">
          <span data-name="{name()}">
            <xsl:if test="contains(' nid etid dtid depth_id dummy_id ', concat(' ', name(), ' '))">
              <xsl:attribute name="class">technical</xsl:attribute>
            </xsl:if>
            <xsl:value-of select="."/>
          </span>
          <xsl:text> </xsl:text>
        </xsl:for-each>
      </span>
    </xsl:if>
  </xsl:template>
</xsl:stylesheet>
