"""What release ad72d0b promised: its programs keep working, and what it stored still opens.

These tests pass on that release and on every later one. They use only public names and the command,
and nothing of the other tests, so no change to the code is a reason to edit them. Add to them when
a release adds a promise. They allow for more names, options, keys and notes.
"""
