"""What users ask for, put together from the layers below. The command line and the UI call
these.
"""
