// The design with a planted bug: a sum of exactly 255 is not turned into zero.
module checksum_unit (
    input  logic        clock,
    input  logic        clear,
    input  logic        valid,
    input  logic [ 7:0] data,
    output logic [15:0] sums
);
  function automatic logic [7:0] add(logic [7:0] a, logic [7:0] b);
    logic [8:0] sum = {1'b0, a} + {1'b0, b};
    logic [7:0] folded = sum[7:0] + {7'b0, sum[8]};
    return folded;
  endfunction

  wire [7:0] low = add(sums[7:0], data);

  always_ff @(posedge clock)
    if (clear) sums <= 16'h0000;
    else if (valid) sums <= {add(sums[15:8], low), low};
endmodule
