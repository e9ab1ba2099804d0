"""Every layout of a classification. For a table, the first that fits is taken."""

from documents.classifications.layouts import (
    claml,
    codes,
    depths,
    dita,
    indented,
    levels,
    parent,
    paths,
    zthes,
)

LAYOUTS = {
    layout.name: layout
    for layout in (
        parent.LAYOUT,
        depths.LAYOUT,
        paths.LAYOUT,
        codes.LAYOUT,
        levels.LAYOUT,
        indented.LAYOUT,
        claml.LAYOUT,
        dita.LAYOUT,
        zthes.LAYOUT,
    )
}
