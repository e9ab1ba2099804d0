<!-- DITA topics and maps. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"
                xmlns:dodi="urn:dodi" exclude-result-prefixes="dodi">
  <xsl:import href="dodi:generic"/>

  <xsl:variable name="kind" select="'dita'"/>

  <xsl:template match="prolog | titlealts | bookmeta">
    <xsl:call-template name="folded"/>
  </xsl:template>
  <xsl:template match="body | conbody | taskbody | refbody | troublebody | section | example
                       | abstract | context | prereq | postreq | result | info | stepresult
                       | stepxmp | cmd | glossdef | related-links | frontmatter | backmatter
                       | topicmeta | bodydiv | sectiondiv | div | booktitle">
    <xsl:call-template name="plain"/>
  </xsl:template>
  <xsl:template match="shortdesc">
    <p class="summary"><xsl:call-template name="content"/></p>
  </xsl:template>
  <xsl:template match="sl | choices | steps-unordered">
    <ul><xsl:call-template name="content"/></ul>
  </xsl:template>
  <xsl:template match="steps | substeps">
    <ol><xsl:call-template name="content"/></ol>
  </xsl:template>
  <xsl:template match="sli | step | substep | choice">
    <li><xsl:call-template name="content"/></li>
  </xsl:template>
  <xsl:template match="parml">
    <div class="definitions"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="plentry | dlentry">
    <div><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="pt">
    <div class="term"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="pd">
    <div class="definition"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="simpletable | properties | choicetable">
    <xsl:call-template name="table"/>
  </xsl:template>
  <xsl:template match="sthead | strow | prophead | property | chhead | chrow">
    <tr><xsl:call-template name="content"/></tr>
  </xsl:template>
  <xsl:template match="stentry | property/* | prophead/* | chrow/* | chhead/*">
    <xsl:call-template name="cell"/>
  </xsl:template>
  <xsl:template match="fig | table[tgroup]">
    <figure><xsl:call-template name="content"/></figure>
  </xsl:template>
  <xsl:template match="lq">
    <blockquote><xsl:call-template name="content"/></blockquote>
  </xsl:template>
  <xsl:template match="note | hazardstatement | draft-comment">
    <div class="aside"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="fn">
    <xsl:call-template name="note"/>
  </xsl:template>
  <xsl:template match="codeblock | screen | msgblock | lines">
    <pre><xsl:call-template name="content"/></pre>
  </xsl:template>
  <xsl:template match="syntaxdiagram">
    <div class="syntax"><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="fragment | syntaxdiagram/groupseq">
    <div><xsl:call-template name="content"/></div>
  </xsl:template>
  <xsl:template match="groupseq | groupcomp | oper | kwd | delim | sep">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="groupchoice">
    <span class="choice"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="codeph | filepath | cmdname | option | parmname | apiname | userinput
                       | systemoutput | msgnum | xmlelement | xmlatt">
    <code><xsl:call-template name="content"/></code>
  </xsl:template>
  <xsl:template match="varname | var | term | cite">
    <i><xsl:call-template name="content"/></i>
  </xsl:template>
  <xsl:template match="uicontrol | wintitle">
    <b><xsl:call-template name="content"/></b>
  </xsl:template>
  <xsl:template match="q">
    <q><xsl:call-template name="content"/></q>
  </xsl:template>
  <xsl:template match="xref">
    <xsl:call-template name="link"/>
  </xsl:template>
  <xsl:template match="link">
    <p><xsl:call-template name="link"/></p>
  </xsl:template>
  <xsl:template match="linktext">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="image">
    <xsl:call-template name="picture"/>
  </xsl:template>
  <xsl:template match="indexterm">
    <span class="index-term"><xsl:call-template name="content"/></span>
  </xsl:template>
  <xsl:template match="indexterm/*">
    <span><xsl:call-template name="content"/></span>
  </xsl:template>

  <!-- A key is defined in another file, so its name stands in for its text. -->
  <xsl:template match="keyword[@keyref and not(node())] | ph[@keyref and not(node())]">
    <span class="supplied generated">
      <xsl:call-template name="identify"/>
      <xsl:value-of select="@keyref"/>
    </span>
  </xsl:template>
</xsl:stylesheet>
