{% load keeper %}{% keepers_site as keeper %}<?xml version="1.0" encoding="UTF-8"?>
<OpenSearchDescription xmlns="http://a9.com/-/spec/opensearch/1.1/">
  <ShortName>{{ keeper|truncatechars:16 }}</ShortName>
  <Description>{{ keeper }}</Description>
  <InputEncoding>UTF-8</InputEncoding>
  <Url type="text/html" template="{{ page }}?q={searchTerms}"/>
  <Url type="application/json" indexOffset="0" template="{{ route }}?q={searchTerms}&amp;offset={startIndex?}&amp;limit={count?}"/>
</OpenSearchDescription>
