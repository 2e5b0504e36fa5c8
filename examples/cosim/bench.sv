// Runs the design and the model in step, and stops at the first cycle in which they differ.
module bench;
  import checksum::*;

  localparam int CYCLES = 100_000;

  logic clock = 0, clear, valid;
  logic [7:0] data;
  logic [15:0] sums;

  checksum_unit design_under_test (.*);

  initial begin
    automatic chandle model = checksum_unit_new();
    shortint unsigned expected;

    for (int cycle = 0; cycle < CYCLES; cycle++) begin
      clear = cycle % 1000 == 0;
      valid = cycle % 7 != 3;
      data  = 8'(cycle * cycle + 11 * cycle);
      #1 clock = 1;
      #1 clock = 0;

      if (checksum_clock(clear, valid, data, model, expected) != CHECKSUM_OK)
        $fatal(1, "cycle %0d: %s", cycle, checksum_last_error());
      if (sums != expected)
        $fatal(1, "cycle %0d: the design has %h, but the model has %h", cycle, sums, expected);
    end

    $display("The design and the model agree for %0d cycles.", CYCLES);
    checksum_unit_free(model);
    $finish;
  end
endmodule
