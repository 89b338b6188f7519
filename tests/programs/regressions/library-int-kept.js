// With a double's version in the way, an index of the library's was converted to fit it, and later read as an int32.
print(JSON.parse('2.5'), JSON.parse('[-1.25e2, 7]'));
