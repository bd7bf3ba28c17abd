"""Reading a roster that was not made by us.

    sheet -> runs of days -> dated blocks -> layouts, ranked -> duties

`guessing` is the way in. Each kind of layout proposes a reading and scores it on evidence.
`duties` then reads the cells of the best, through that kind's `CellReader`.
"""
