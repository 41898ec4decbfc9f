package classic

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
	"testing"

	"github.com/relbound/relbound/internal/base/number"
)

// printedTables holds the figures of Tables 1 to 8 in Flehinger (1958). Rows are for the values of p
// in printedUnits and columns for m = 1 to 4. The first four have perfect switching.
var printedTables = [8][8]string{
	{ // Table 1
		"0.8 0.640 0.512 0.410",
		"0.8 0.518 0.309 0.178",
		"0.8 0.433 0.200 0.087",
		"0.8 0.372 0.138 0.047",
		"0.8 0.289 0.076 0.0182",
		"0.8 0.237 0.047 0.0088",
		"0.8 0.174 0.024 0.0030",
		"0.8 0.096 0.0065 0.0004",
	},
	{ // Table 2
		"0.5 0.250 0.125 0.0625",
		"0.5 0.164 0.050 0.0147",
		"0.5 0.122 0.026 0.0054",
		"0.5 0.098 0.0160 0.0026",
		"0.5 0.069 0.0078 0.00085",
		"0.5 0.054 0.0046 0.00038",
		"0.5 0.037 0.0021 0.00012",
		"0.5 0.0193 0.00055 0.00002",
	},
	{ // Table 3
		"0.1 10.00e-3 10.00e-4 10.00e-5",
		"0.1 5.26e-3 2.70e-4 1.39e-5",
		"0.1 3.57e-3 1.23e-4 0.43e-5",
		"0.1 2.70e-3 0.70e-4 0.183e-5",
		"0.1 1.82e-3 0.32e-4 0.055e-5",
		"0.1 1.37e-3 0.179e-4 0.023e-5",
		"0.1 0.92e-3 0.080e-4 0.0070e-5",
		"0.1 0.46e-3 0.020e-4 0.0009e-5",
	},
	{ // Table 4
		"1e-2 10.00e-5 10.00e-7 10.00e-9",
		"1e-2 5.03e-5 2.52e-7 1.27e-9",
		"1e-2 3.36e-5 1.13e-7 0.38e-9",
		"1e-2 2.52e-5 0.63e-7 0.159e-9",
		"1e-2 1.68e-5 0.28e-7 0.047e-9",
		"1e-2 1.26e-5 0.159e-7 0.0199e-9",
		"1e-2 0.84e-5 0.071e-7 0.0059e-9",
		"1e-2 0.42e-5 0.0178e-7 0.00074e-9",
	},
	{ // Table 5
		"0.802 0.643 0.516 0.414",
		"0.802 0.521 0.313 0.181",
		"0.802 0.436 0.203 0.089",
		"0.802 0.375 0.140 0.049",
		"0.802 0.292 0.078 0.020",
		"0.802 0.240 0.049 0.0100",
		"0.802 0.176 0.025 0.0043",
		"0.802 0.099 0.0088 0.0026",
	},
	{ // Table 6
		"0.503 0.253 0.128 0.065",
		"0.503 0.167 0.051 0.0156",
		"0.503 0.124 0.027 0.0061",
		"0.503 0.099 0.0168 0.0031",
		"0.503 0.071 0.0084 0.00137",
		"0.503 0.055 0.0052 0.00096",
		"0.503 0.038 0.0029 0.00083",
		"0.503 0.021 0.00185 0.00130",
	},
	{ // Table 7
		"0.101 10.3e-3 11.6e-4 23.6e-5",
		"0.101 5.44e-3 3.62e-4 9.8e-5",
		"0.101 3.72e-3 2.09e-4 8.8e-5",
		"0.101 2.84e-3 1.61e-4 9.1e-5",
		"0.101 1.95e-3 1.31e-4 10.1e-5",
		"0.101 1.51e-3 1.28e-4 11.1e-5",
		"0.101 1.08e-3 1.54e-4 14.2e-5",
		"0.101 0.73e-3 2.53e-4 25.3e-5",
	},
	{ // Table 8
		"1.01e-2 11.4e-5 13.1e-6 12.1e-6",
		"1.01e-2 5.9e-5 8.3e-6 8.1e-6",
		"1.01e-2 4.2e-5 7.5e-6 7.4e-6",
		"1.01e-2 3.3e-5 7.6e-6 7.5e-6",
		"1.01e-2 2.6e-5 8.7e-6 8.7e-6",
		"1.01e-2 2.3e-5 10.3e-6 10.3e-6",
		"1.01e-2 2.2e-5 13.9e-6 13.9e-6",
		"1.01e-2 3.0e-5 25.4e-6 25.4e-6",
	},
}

var (
	printedUnits           = [8]int{1, 2, 3, 4, 6, 8, 12, 24}
	printedUnreliabilities = [4]string{"0.8", "0.5", "0.1", "0.01"}
)

// misprints gives the right value of each cell that is off by more than half its last digit.
// They come from equation 7 as printed, evaluated to 120 digits by Python's decimal module.
var misprints = map[[3]int]string{ // table, p, m
	{1, 12, 2}: "1.734975e-1", // printed 0.174
	{1, 12, 3}: "2.347187e-2", // printed 0.024
	{2, 4, 2}:  "9.747550e-2", // printed 0.098
	{4, 2, 4}:  "1.262610e-9", // printed 1.27e-9
	{4, 3, 3}:  "1.122322e-7", // printed 1.13e-7
	{4, 8, 3}:  "1.583228e-8", // printed 0.159e-7
	{4, 12, 3}: "7.040989e-9", // printed 0.071e-7
	{4, 24, 3}: "1.761353e-9", // printed 0.0178e-7
	{5, 6, 3}:  "7.749658e-2", // printed 0.078
	{6, 1, 3}:  "1.274955e-1", // printed 0.128
	{6, 2, 2}:  "1.664619e-1", // printed 0.167
	{6, 3, 4}:  "6.045379e-3", // printed 0.0061
	{6, 8, 4}:  "9.538353e-4", // printed 0.00096
	{6, 12, 4}: "8.538302e-4", // printed 0.00083
	{6, 24, 1}: "5.036926e-1", // printed 0.503
	{6, 24, 3}: "1.866733e-3", // printed 0.00185
	{6, 24, 4}: "1.315648e-3", // printed 0.00130
	{7, 2, 3}:  "3.625028e-4", // printed 3.62e-4
	{7, 2, 4}:  "9.941255e-5", // printed 9.8e-5
	{7, 3, 2}:  "3.710703e-3", // printed 3.72e-3
	{7, 3, 3}:  "2.033030e-4", // printed 2.09e-4
	{7, 3, 4}:  "8.100194e-5", // printed 8.8e-5
	{7, 4, 2}:  "2.828670e-3", // printed 2.84e-3
	{7, 4, 3}:  "1.497454e-4", // printed 1.61e-4
	{7, 4, 4}:  "7.937661e-5", // printed 9.1e-5
	{7, 6, 2}:  "1.940310e-3", // printed 1.95e-3
	{7, 6, 3}:  "1.210239e-4", // printed 1.31e-4
	{7, 6, 4}:  "8.902378e-5", // printed 10.1e-5
	{7, 8, 2}:  "1.499856e-3", // printed 1.51e-3
	{7, 8, 3}:  "1.224221e-4", // printed 1.28e-4
	{7, 8, 4}:  "1.042095e-4", // printed 11.1e-5
	{7, 12, 3}: "1.477646e-4", // printed 1.54e-4
	{7, 12, 4}: "1.395700e-4", // printed 14.2e-5
	{7, 24, 3}: "2.571178e-4", // printed 2.53e-4
	{7, 24, 4}: "2.550393e-4", // printed 25.3e-5
}

// roundsTo reports whether x is within half a last digit of a printed number.
func roundsTo(x *big.Rat, printed string) bool {
	mantissa, exponent, _ := strings.Cut(printed, "e")
	_, decimals, _ := strings.Cut(mantissa, ".")
	power, _ := strconv.Atoi(exponent)
	off := number.Sub(x, rat(printed))
	return off.Abs(off).Cmp(rat(fmt.Sprintf("0.5e%d", power-len(decimals)))) <= 0
}

func TestPrintedTables(t *testing.T) {
	for i, table := range printedTables {
		m := machine(t, printedUnreliabilities[i%4], i >= 4)
		for row, line := range table {
			for column, printed := range strings.Fields(line) {
				cell := [3]int{i + 1, printedUnits[row], column + 1}
				got := must(m.Design(cell[1], cell[2])).Fails.Rat
				right, misprinted := misprints[cell]
				if roundsTo(got, printed) == misprinted || misprinted && !roundsTo(got, right) {
					t.Errorf("table, p, m = %v: got %s; printed %s, corrected to %q", cell, number.Decimal(got), printed, right)
				}
			}
		}
	}
}
