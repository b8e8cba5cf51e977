"""--resume for a stream. Rows are stored before their batch runs, and batches are counted once they
are written. A later run applies those batches without a search, and searches the rest again.
"""
