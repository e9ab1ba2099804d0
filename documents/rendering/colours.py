"""Makes the site's accent colours from any one colour, so that all text stays readable."""

Colour = tuple[float, ...]

LEAST_CONTRAST = 4.8  # WCAG asks for 4.5.
_BLACK, _WHITE = (0.0,) * 3, (255.0,) * 3
# Of theme.css: the plain surface, and the one that contrasts least with a link.
_LIGHT, _DARK = ("#ffffff", "#f1efe9"), ("#1c2120", "#252b2a")


def colour_scheme(colour: str) -> str:
    light, dark = _variables(colour, *_LIGHT, _BLACK), _variables(colour, *_DARK, _WHITE)
    return f":root {{ {light} }}\n@media (prefers-color-scheme: dark) {{ :root {{ {dark} }} }}\n"


def _variables(colour: str, surface: str, sunken: str, towards: Colour) -> str:
    brand = read_colour(colour)
    soft = _mixed(read_colour(surface), brand, 0.11)
    while min(contrast(brand, soft), contrast(brand, read_colour(sunken))) < LEAST_CONTRAST:
        brand = _mixed(brand, towards, 0.04)
    return f"--brand: {_written(brand)}; --brand-soft: {_written(soft)};"


def read_colour(text: str) -> Colour:
    return tuple(map(float, bytes.fromhex(text[1:])))


def _written(colour: Colour) -> str:
    return "#" + bytes(map(round, colour)).hex()


def _mixed(base: Colour, other: Colour, share: float) -> Colour:
    return tuple(one + (two - one) * share for one, two in zip(base, other, strict=True))


def contrast(one: Colour, other: Colour) -> float:
    """As WCAG 2 defines it."""
    darker, lighter = sorted(map(_luminance, (one, other)))
    return (lighter + 0.05) / (darker + 0.05)


def _luminance(colour: Colour) -> float:
    shares = (part / 255 for part in colour)
    linear = (one / 12.92 if one <= 0.04045 else ((one + 0.055) / 1.055) ** 2.4 for one in shares)
    return sum(weight * one for weight, one in zip((0.2126, 0.7152, 0.0722), linear, strict=True))
