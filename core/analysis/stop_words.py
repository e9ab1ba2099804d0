"""Words that say nothing alone. They are indexed, but `match=any` does not look for them.

These are the lists for text of no known language. Each other language's is in its analyser.
"""

ENGLISH = """
    a about all also am an and any are as at be been being between both but by can could did do
    does each for from had has have he her him his how i if in into is it its may me might more
    most must my no not of on one or other our s shall she should so some such than that the their
    them then there these they this those to upon us was we were what when where whether which
    while who whom whose why will with would you your
"""
KOREAN = """
    그 그리고 및 등 또는 무엇 무엇인가 무엇인가요 어떤 어떻게 왜 이 저 것 수 있는 있다
    하는 대한 대해
"""
STOP_WORDS = frozenset((ENGLISH + KOREAN).split())
