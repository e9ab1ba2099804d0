<!-- DocBook 4 and 5. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'docbook'"/>
  <xsl:variable name="shows-names" select="false()"/>
  <xsl:variable name="captions"
                select="concat('|date=Date|pubdate=Published|publisher=Publisher|copyright=Copyright',
                               '|editor=Editor|edition=Edition|keywordset=Keywords|')"/>

  <xsl:template match="info | bookinfo | articleinfo | chapterinfo">
    <div>
      <xsl:call-template name="identify"/>
      <xsl:call-template name="foreground">
        <xsl:with-param name="shown" select="title | subtitle | author | authorgroup | abstract"/>
      </xsl:call-template>
    </div>
  </xsl:template>

  <xsl:template match="subtitle | bridgehead">
    <xsl:call-template name="title"/>
  </xsl:template>
  <xsl:template match="authorgroup">
    <div class="people"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="author">
    <span class="person"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="author/* | personname/*">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="abstract | formalpara | refnamediv | refpurpose | refsynopsisdiv | partintro
                       | mediaobject | imageobject | informaltable">
    <xsl:call-template name="plain"/>
  </xsl:template>
  <xsl:template match="itemizedlist | simplelist">
    <ul><xsl:call-template name="content"/></ul>
  </xsl:template>
  <xsl:template match="orderedlist | procedure | substeps">
    <ol><xsl:call-template name="content"/></ol>
  </xsl:template>
  <xsl:template match="listitem | step | member">
    <li><xsl:call-template name="content"/></li>
  </xsl:template>
  <xsl:template match="variablelist | glosslist">
    <div class="definitions"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="varlistentry">
    <div><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="varlistentry/term">
    <div class="term"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="varlistentry/listitem | glossdef">
    <div class="definition"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="programlisting | screen | literallayout | synopsis | cmdsynopsis">
    <pre><xsl:call-template name="content"/></pre>
  </xsl:template>
  <xsl:template match="tip | warning | caution | important | sidebar">
    <div class="aside"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="figure | example | informalexample | table[tgroup]">
    <figure><xsl:call-template name="content"/></figure>
  </xsl:template>
  <xsl:template match="epigraph">
    <blockquote><xsl:call-template name="content"/></blockquote>
  </xsl:template>
  <xsl:template match="attribution">
    <div class="minor"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="biblioentry | bibliomixed">
    <div class="reference"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="biblioentry/*">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="biblioid[@class = 'doi']" priority="1">
    <xsl:call-template name="doi"/>
  </xsl:template>
  <xsl:template match="equation | informalequation">
    <div class="formula scroll"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="literal | command | filename | option | function | parameter | varname
                       | classname | userinput | computeroutput | envar | keycap">
    <code><xsl:call-template name="content"/></code>
  </xsl:template>
  <xsl:template match="replaceable | firstterm | foreignphrase | citetitle">
    <i><xsl:call-template name="content"/></i>
  </xsl:template>
  <xsl:template match="emphasis[@role = 'bold' or @role = 'strong'] | guilabel | guimenu
                       | guibutton">
    <b><xsl:call-template name="content"/></b>
  </xsl:template>
  <xsl:template match="quote">
    <q><xsl:call-template name="content"/></q>
  </xsl:template>
  <xsl:template match="link | ulink | xref | biblioref | footnoteref">
    <xsl:call-template name="link"/>
  </xsl:template>
  <xsl:template match="imagedata | graphic">
    <xsl:call-template name="picture"/>
  </xsl:template>
  <xsl:template match="indexterm">
    <span class="index-term"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="indexterm/*">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
</xsl:stylesheet>
