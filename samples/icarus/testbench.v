`timescale 1ns / 1ns

module testbench;
  // Five columns to a character, with the top row as bit 0.
  localparam [159:0] TEXT = {40'h7F09090901, 40'h7F09090906, 40'h3E4149497A, 40'h7E0909097E};

  reg clock = 0;
  wire din, clk, ce, rs, done;
  hcms_driver driver (.clock(clock), .columns(TEXT), .din(din), .clk(clk), .ce(ce), .rs(rs), .done(done));

  always #100 clock = !clock;

  initial begin
    $dumpfile("hcms.vcd");
    $dumpvars(0, testbench);
    wait (done) #1000 $finish;
  end
endmodule
