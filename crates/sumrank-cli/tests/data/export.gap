# SR(C1, C2): length 3, 6 bits, sum-rank distance at least 3.
DigitSymbol := digit -> [0*Z(2), One(GF(4)), Z(4), Z(4)^2][Int([digit]) + 1];;
DigitMatrix := {field, rows} -> ImmutableMatrix(field, List(rows, row -> List(row, DigitSymbol)));;

# C1 is bch:3,length=3,offset=0
# It is linear: the span of these rows over F4.
C1 := DigitMatrix(GF(4), [
    "123"
]);;

# C2 is bch:2,length=3,offset=0
# It is linear: the span of these rows over F4.
C2 := DigitMatrix(GF(4), [
    "101",
    "011"
]);;

# G generates the code over F2: a message times G is its codeword.
# Each block takes four columns: m00, m01, m10, m11.
G := DigitMatrix(GF(2), [
    "110101101011",
    "011010111101",
    "100100001001",
    "011100000111",
    "000010011001",
    "000001110111"
]);;
