<?xml version="1.0" encoding="UTF-8"?>
<!-- Made up for Dodi's sample: the place, the people and the papers do not exist. -->
<ead xmlns="urn:isbn:1-931666-22-9" xmlns:xlink="http://www.w3.org/1999/xlink">
  <eadheader>
    <eadid>sample-ms-12</eadid>
    <filedesc><titlestmt><titleproper>Guide to the Skerry Point Lighthouse records</titleproper></titlestmt></filedesc>
  </eadheader>
  <archdesc level="collection">
    <did>
      <unittitle>Skerry Point Lighthouse records</unittitle>
      <unitid>MS 12</unitid>
      <unitdate normal="1788/1931">1788-1931</unitdate>
      <origination><corpname>Skerry Point Light Trust</corpname></origination>
      <physdesc><extent>3 boxes</extent></physdesc>
      <langmaterial><language langcode="eng">English</language></langmaterial>
      <repository><corpname>Sample Record Office</corpname></repository>
      <abstract>Logbooks, letters and drawings of a made-up lighthouse and its keepers.</abstract>
    </did>
    <bioghist><p>The light was first lit in 1788. Three generations of the Marrable family kept it, until a gas lamp made keepers unnecessary in 1931.</p></bioghist>
    <accessrestrict><p>Open to all readers. Order boxes a day ahead.</p></accessrestrict>
    <controlaccess>
      <subject>Lighthouses</subject>
      <subject>Shipping</subject>
      <geogname>Skerry Point</geogname>
    </controlaccess>
    <dsc>
      <c level="series" id="logbooks">
        <did><unittitle>Logbooks</unittitle><unitdate normal="1788/1899">1788-1899</unitdate><physdesc><extent>3 volumes</extent></physdesc></did>
        <scopecontent><p>Wind, weather and passing vessels, entered at dusk and at dawn.</p></scopecontent>
        <c level="file" id="first-log">
          <did>
            <unittitle>First logbook, with the keeper's song</unittitle><unitdate>1788-1801</unitdate>
            <container type="box">1</container><container type="folder">1</container>
            <dao xlink:href="keepers-song-1r.svg" xlink:title="See the first leaf"/>
          </did>
        </c>
        <c level="file" id="storm-log">
          <did><unittitle>Logbook of the great storm</unittitle><unitdate>1839</unitdate><container type="box">1</container><container type="folder">2</container></did>
          <controlaccess><subject>Shipwrecks</subject></controlaccess>
        </c>
        <c level="file" id="oil-log">
          <did><unittitle>Oil and wick accounts</unittitle><unitdate>1870-99</unitdate><container type="box">1</container><container type="folder">3</container></did>
        </c>
      </c>
      <c level="series" id="letters">
        <did><unittitle>Letters</unittitle><unitdate normal="1901/1931">1901-1931</unitdate></did>
        <accessrestrict><p>The paper is brittle. Copies are brought in place of the originals.</p></accessrestrict>
        <c level="file" id="pensions">
          <did>
            <unittitle>Letters about keepers' pensions</unittitle><unitdate>1901-1909</unitdate>
            <unitid type="aspace_uri">/repositories/2/archival_objects/41</unitid>
            <container type="box">2</container><container type="folder">1</container>
          </did>
          <controlaccess><subject>Pensions</subject></controlaccess>
        </c>
        <c level="file" id="wreck">
          <did><unittitle>Letters about the wreck of the <title>Curlew</title></unittitle><unitdate>circa 1920s</unitdate><container type="box">2</container><container type="folder">2</container></did>
          <controlaccess><subject>Shipwrecks</subject></controlaccess>
        </c>
      </c>
      <c level="series" id="drawings">
        <did><unittitle>Drawings</unittitle><unitdate>1856</unitdate></did>
        <c level="item" id="lantern">
          <did><unittitle>Plan of the new lantern</unittitle><unitdate>1856</unitdate><physdesc><extent>1 sheet</extent></physdesc><container type="box">3</container></did>
        </c>
      </c>
    </dsc>
  </archdesc>
</ead>
