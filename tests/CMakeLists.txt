# Each folder of units/ is one doctest program, and each end_to_end/test_*.py one CTest test.
