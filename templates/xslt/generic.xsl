<!-- Makes any XML readable. The other stylesheets import this one. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" xmlns:m="http://www.w3.org/1998/Math/MathML"
                exclude-result-prefixes="dodi m">

  <!-- Besides dodi:id, dodi:level and dodi:label, the input has:
         dodi:role      "inline", "text" (a block with text of its own), "group" (only elements)
                        or "wrapper" (a group from which a node's heading was moved)
         dodi:name      a block's name in plain words
         dodi:again     on a block with the name of the one before it
         dodi:rank      on an outline node: the level of its HTML heading
         dodi:heading   on the element that holds a node's label: the same level
         dodi:unheaded  on a node whose label is not among its text
         dodi:place     on a block: its number among those of its name, from the start of the last node
         dodi:n         on a block between two that have a number `n`: its own, if that is certain
         dodi:skips, dodi:columns  on a CALS entry: the empty cells before it, and its width -->
  <xsl:param name="aligned" select="false()"/>
  <xsl:param name="details" select="'Details'"/>
  <xsl:param name="reading" select="'regularised'"/>
  <xsl:param name="witness" select="''"/>
  <xsl:variable name="kind" select="'generic'"/>
  <!-- Captions by element name, as in '|unitdate=Dates|'. Other fields are captioned with their
       names: always if $shows-names, and otherwise only among the technical details. -->
  <xsl:variable name="captions" select="''"/>
  <xsl:variable name="shows-names" select="true()"/>
  <xsl:key name="target" match="*[@id or @xml:id]" use="@id | @xml:id"/>

  <xsl:template match="/">
    <div>
      <div>
        <xsl:attribute name="class">
          <xsl:value-of select="concat('as-', $kind)"/>
          <xsl:if test="$aligned"> aligned</xsl:if>
        </xsl:attribute>
        <xsl:apply-templates/>
      </div>
    </div>
  </xsl:template>

  <xsl:include href="dodi:generic/blocks"/>

  <!-- Unknown elements: running text, or fields captioned with their names -->

  <xsl:template match="*" name="unknown">
    <xsl:param name="caption">
      <xsl:variable name="known"><xsl:call-template name="caption"/></xsl:variable>
      <xsl:value-of select="concat($known, @dodi:name[$shows-names and not(string($known))])"/>
    </xsl:param>
    <xsl:choose>
      <xsl:when test="@dodi:heading or @dodi:role = 'inline'">
        <xsl:call-template name="plain"/>
      </xsl:when>
      <xsl:when test="@dodi:level or not(parent::*) and *">
        <section>
          <xsl:call-template name="open"/>
          <xsl:variable name="heading" select="node()[self::* or normalize-space()][1][@dodi:heading][not($aligned)]"/>
          <xsl:apply-templates select="$heading"/>
          <xsl:if test="@dodi:level > 0"><xsl:call-template name="attributes"/></xsl:if>
          <xsl:apply-templates select="node()[not($heading and @dodi:heading)]"/>
        </section>
      </xsl:when>
      <xsl:when test="@dodi:role = 'wrapper' or not(@dodi:id) and descendant::*/@dodi:id
                      or descendant::*[@dodi:level or @dodi:heading or self::p or self::para or self::paragraph][1]">
        <div><xsl:call-template name="content"/></div>
      </xsl:when>
      <xsl:otherwise>
        <div class="datum {@dodi:role}{substring(' again', 1, 6 * count(@dodi:again))}">
          <xsl:choose>
            <xsl:when test="string($caption)">
              <xsl:attribute name="data-name"><xsl:value-of select="$caption"/></xsl:attribute>
            </xsl:when>
            <xsl:otherwise>
              <xsl:attribute name="data-tag"><xsl:value-of select="name()"/></xsl:attribute>
            </xsl:otherwise>
          </xsl:choose>
          <xsl:if test="not(normalize-space() or $kind = 'generic' and descendant-or-self::*/@*[not(namespace-uri())])">
            <xsl:attribute name="class">blank</xsl:attribute>
          </xsl:if>
          <xsl:call-template name="identify"/>
          <div><xsl:apply-templates/><xsl:call-template name="attributes"/></div>
        </div>
      </xsl:otherwise>
    </xsl:choose>
  </xsl:template>

  <xsl:include href="dodi:generic/common"/>
  <xsl:include href="dodi:generic/mathml"/>
</xsl:stylesheet>
