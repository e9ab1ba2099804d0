"""XPaths that sift `$items`, the result of a query, and describe them as JSON."""

_PLACE = "(ancestor-or-self::*[1] ! (count(preceding::*) + count(ancestor::*)), 0)[1]"
_DESCRIBE = """
let $json := function($item, $json) {
  if ($item instance of map(*)) then
    map:merge(map:keys($item) ! map {string(): $json($item(.), $json)})
  else if ($item instance of array(*)) then array:for-each($item, $json(?, $json))
  else if (count($item) > 1) then array {$item ! $json(., $json)}
  else if ($item instance of attribute() or $item instance of text()) then string($item)
  else if ($item instance of node()) then serialize($item)
  else if ($item instance of xs:numeric and string($item) = ('NaN', 'INF', '-INF'))
    then string($item)
  else if ($item instance of function(*)) then string(function-name($item))
  else $item
}
return serialize(array {subsequence($items, 1, $most) ! map {
  'type': if (. instance of element() or . instance of document-node()) then 'element'
    else if (. instance of attribute()) then 'attribute'
    else if (. instance of text()) then 'text'
    else if (. instance of comment()) then 'comment'
    else if (. instance of processing-instruction()) then 'processing-instruction'
    else if (. instance of namespace-node()) then 'namespace'
    else if (. instance of xs:numeric) then 'number'
    else if (. instance of xs:boolean) then 'boolean'
    else if (. instance of map(*)) then 'map'
    else if (. instance of array(*)) then 'array'
    else 'string',
  'name': if (. instance of node()) then name()[.] else (),
  FACTS
}}, map {'method': 'json'})
"""
AS_HITS = _DESCRIBE.replace(
    "FACTS",
    f"""'element': if (. instance of node()) then {_PLACE} else 0,
    'value': if (. instance of element() or . instance of document-node()) then ()
      else if (. instance of node()) then string() else $json(., $json)""",
)
AS_VALUES = _DESCRIBE.replace(
    "FACTS",
    "'value': $json(., $json), 'text': if (. instance of node()) then string() else ()",
)
# A false or empty value would list every document.
KEPT = """
$items[if (. instance of node())
  then $stop < 0 or (let $at := PLACE return $at >= $start and $at < $stop)
  else not(. instance of xs:boolean and not(.) or . instance of xs:string and . = '')]
""".replace("PLACE", _PLACE)
