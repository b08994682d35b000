# SR(C1, C2): length 3, 6 bits, sum-rank distance at least 3.
F4 = GF(4, "w")

def digit_matrix(field, rows):
    symbols = [field.zero(), field.one(), field.gen(), field.gen() + field.one()]
    return matrix(field, len(rows), [symbols[int(digit)] for row in rows for digit in row])

# C1 is bch:3,length=3,offset=0
# It is linear: the span of these rows over F4.
C1 = digit_matrix(F4, [
    "123"
])

# C2 is bch:2,length=3,offset=0
# It is linear: the span of these rows over F4.
C2 = digit_matrix(F4, [
    "101",
    "011"
])

# G generates the code over F2: a message times G is its codeword.
# Each block takes four columns: m00, m01, m10, m11.
G = digit_matrix(GF(2), [
    "110101101011",
    "011010111101",
    "100100001001",
    "011100000111",
    "000010011001",
    "000001110111"
])
