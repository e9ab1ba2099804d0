<!-- Names that most vocabularies share. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" xmlns:m="http://www.w3.org/1998/Math/MathML"
                exclude-result-prefixes="dodi m">

  <xsl:template match="p | para | simpara | paragraph">
    <p><xsl:call-template name="content"/></p>
  </xsl:template>
  <xsl:template match="title | head | h1 | h2 | h3 | h4 | h5 | h6">
    <xsl:call-template name="title"/>
  </xsl:template>
  <xsl:template match="note | footnote | annotation">
    <xsl:call-template name="note"/>
  </xsl:template>
  <xsl:template match="blockquote">
    <blockquote><xsl:call-template name="content"/></blockquote>
  </xsl:template>
  <xsl:template match="pre">
    <pre><xsl:call-template name="content"/></pre>
  </xsl:template>
  <xsl:template match="ul">
    <ul><xsl:call-template name="content"/></ul>
  </xsl:template>
  <xsl:template match="ol">
    <ol><xsl:call-template name="content"/></ol>
  </xsl:template>
  <xsl:template match="li">
    <li><xsl:call-template name="content"/></li>
  </xsl:template>
  <xsl:template match="dl">
    <div class="definitions"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="dt">
    <div class="term"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="dd">
    <div class="definition"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="table[tr or tbody or row] | tgroup">
    <xsl:call-template name="table"/>
  </xsl:template>
  <xsl:template match="thead">
    <thead><xsl:call-template name="content"/></thead>
  </xsl:template>
  <xsl:template match="tbody">
    <tbody><xsl:call-template name="content"/></tbody>
  </xsl:template>
  <xsl:template match="tfoot">
    <tfoot><xsl:call-template name="content"/></tfoot>
  </xsl:template>
  <xsl:template match="tr | table/row | thead/row | tbody/row | tfoot/row">
    <tr><xsl:call-template name="content"/></tr>
  </xsl:template>
  <xsl:template match="td | th | row/entry | row/cell">
    <xsl:call-template name="cell"/>
  </xsl:template>
  <xsl:template match="caption">
    <div class="caption"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="a[@href]">
    <xsl:call-template name="link"/>
  </xsl:template>
  <xsl:template match="img">
    <xsl:call-template name="picture"/>
  </xsl:template>
  <xsl:template match="col | colgroup[not(normalize-space())] | colspec | spanspec">
    <xsl:apply-templates/>
  </xsl:template>
  <xsl:template match="br | lb | break">
    <br><xsl:call-template name="identify"/></br>
    <xsl:text>&#10;</xsl:text>
    <xsl:apply-templates/>
  </xsl:template>
  <xsl:template match="i[@dodi:role = 'inline'] | em | italic | emph | emphasis | dfn
                       | var[@dodi:role = 'inline']">
    <i><xsl:call-template name="content"/></i>
  </xsl:template>
  <xsl:template match="b[@dodi:role = 'inline'] | strong | bold">
    <b><xsl:call-template name="content"/></b>
  </xsl:template>
  <xsl:template match="u[@dodi:role = 'inline'] | underline">
    <u><xsl:call-template name="content"/></u>
  </xsl:template>
  <xsl:template match="sub[@dodi:role = 'inline'] | subscript">
    <sub><xsl:call-template name="content"/></sub>
  </xsl:template>
  <xsl:template match="sup | superscript">
    <sup><xsl:call-template name="content"/></sup>
  </xsl:template>
  <xsl:template match="code[@dodi:role = 'inline'] | tt | monospace">
    <code><xsl:call-template name="content"/></code>
  </xsl:template>
</xsl:stylesheet>
