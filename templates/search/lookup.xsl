<?xml version="1.0" encoding="UTF-8"?>
<!-- A template for each scope of a lookup. The parameters are translated words and addresses. -->
<xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
  <xsl:param name="term"/>
  <xsl:param name="use"/>
  <xsl:param name="uf"/>
  <xsl:param name="dummy"/>
  <xsl:param name="read"/>
  <xsl:param name="lookup"/>
  <xsl:param name="documents"/>

  <xsl:template match="/">
    <div class="lookup {lookup/@scope}"><xsl:apply-templates select="lookup[*[not(self::suggestion)]]"/></div>
  </xsl:template>

  <xsl:template match="lookup[@scope = 'node' or @scope = 'parent']">
    <xsl:for-each select="*">
      <div class="card">
        <h3><xsl:apply-templates select="." mode="name"/></h3>
        <dl class="record">
          <xsl:for-each select="@dtid | @nid | @depth_id | @etid | @dummy_id">
            <div><dt><xsl:value-of select="name()"/></dt><dd><xsl:value-of select="."/></dd></div>
          </xsl:for-each>
        </dl>
        <a href="{$documents}{@dtid}/?node={@id}"><xsl:value-of select="$read"/></a>
      </div>
    </xsl:for-each>
  </xsl:template>

  <xsl:template match="lookup[@scope = 'children' or @scope = 'siblings' or @scope = 'level']">
    <table class="data">
      <thead><tr>
        <th><xsl:value-of select="$term"/></th>
        <th class="number">nid</th><th class="number">depth_id</th>
        <th class="number optional">etid</th><th class="number optional">dummy_id</th>
      </tr></thead>
      <tbody>
        <xsl:for-each select=".//*">
          <tr>
            <td><xsl:apply-templates select="." mode="name"/></td>
            <td class="number"><xsl:value-of select="@nid"/></td>
            <td class="number"><xsl:value-of select="@depth_id"/></td>
            <td class="number optional"><xsl:value-of select="@etid"/></td>
            <td class="number optional"><xsl:value-of select="@dummy_id"/></td>
          </tr>
        </xsl:for-each>
      </tbody>
    </table>
  </xsl:template>

  <xsl:template match="lookup[@scope = 'leaves']">
    <ul class="leaves"><xsl:for-each select="*"><li><xsl:apply-templates select="." mode="name"/></li></xsl:for-each></ul>
  </xsl:template>

  <xsl:template match="lookup[@scope = 'subtree' or @scope = 'document']" name="branch">
    <ul class="branch">
      <xsl:for-each select="*">
        <li><xsl:apply-templates select="." mode="name"/><xsl:if test="*"><xsl:call-template name="branch"/></xsl:if></li>
      </xsl:for-each>
    </ul>
  </xsl:template>

  <xsl:template match="lookup[@scope = 'synonyms']">
    <table class="data">
      <thead><tr>
        <th><xsl:value-of select="$term"/></th><th class="number">id</th>
        <th><xsl:value-of select="$use"/></th><th><xsl:value-of select="$uf"/></th>
      </tr></thead>
      <tbody>
        <xsl:for-each select="si">
          <tr>
            <td><xsl:value-of select="@n"/></td><td class="number"><xsl:value-of select="@id"/></td>
            <td><xsl:value-of select="@use"/></td><td><xsl:value-of select="@uf"/></td>
          </tr>
        </xsl:for-each>
      </tbody>
    </table>
  </xsl:template>

  <xsl:template match="*" mode="name">
    <xsl:if test="@code"><span class="muted"><xsl:value-of select="@code"/></span><xsl:text> </xsl:text></xsl:if>
    <a href="{$lookup}?node={@id}">
      <xsl:if test="@dummy_id = 1"><xsl:attribute name="class">dummy</xsl:attribute></xsl:if>
      <xsl:value-of select="text()"/>
    </a>
    <xsl:if test="@dummy_id = 1"><xsl:text> </xsl:text><span class="badge"><xsl:value-of select="$dummy"/></span></xsl:if>
  </xsl:template>
</xsl:stylesheet>
