declare variable $dodi.documents external;
declare variable $_.all := $dodi.documents ! fn:string(fn:base-uri(.));
declare variable $_.index := Q{http://www.w3.org/2005/xpath-functions/map}merge(
  for $one at $at in $dodi.documents return map {$_.all[$at]: $one}
);
declare variable $_.address := function($name as xs:string) {
  if (fn:starts-with($name, 'dodi:/')) then $name
  else 'dodi:/' || fn:string-join(fn:tokenize($name, '/')[.] ! fn:encode-for-uri(.), '/')
};

(: uri-collection() :)
declare variable $_.addresses.. := function($name as xs:string) {
  let $start := $_.address($name) || '/'
  let $found := $_.all[fn:starts-with(., $start)]
  return if (fn:exists($found)) then $found
    else fn:error(xs:QName('err:FODC0002'), 'There is no collection ' || $name)
};

(: collection() :)
declare variable $_.members := function($name as xs:string) {
  $_.addresses..($name) ! $_.index(.)
};

(: doc-available() :)
declare variable $_.is-present := function($name as xs:string?) {
  fn:exists($name ! $_.index($_.address(.)))
};

(: doc() :)
declare variable $_. := function($name as xs:string?) {
  if (fn:empty($name) or $_.is-present($name)) then $name ! $_.index($_.address(.))
  else fn:error(xs:QName('err:FODC0002'), 'There is no document ' || $name)
};
