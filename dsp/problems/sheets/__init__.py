"""From the text of an exercise to its parts, each with its givens and what it asks. No algebra is done here.

parts.py is the way in. It has rows.py read each part into facts (givens.py), and naming.py settle them.
finding.py then turns the facts of a part into subjects, which are what questions are about.
"""
