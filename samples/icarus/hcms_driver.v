// Writes 20 columns to a four-character HCMS, and then wakes it. CLK runs at half the rate of `clock`.
`timescale 1ns / 1ns

module hcms_driver (
    input wire clock,
    input wire [159:0] columns,
    output reg din = 0,
    output reg clk = 0,
    output reg ce = 1,
    output reg rs = 0,
    output reg done = 0
);
  localparam [7:0] AWAKE = 8'h4D;
  localparam SELECT = 0, SHIFT = 1, LATCH = 2, NEXT = 3;

  reg [1:0] state = SELECT;
  reg [7:0] left = 160;

  always @(posedge clock)
    if (!done)
      case (state)
        SELECT: begin
          ce <= 0;
          clk <= 0;
          din <= rs ? AWAKE[left-1] : columns[left-1];
          state <= SHIFT;
        end
        SHIFT: begin
          clk <= 1;
          left <= left - 1;
          state <= left == 1 ? LATCH : SELECT;
        end
        LATCH: begin
          clk <= 0;
          ce <= 1;
          state <= NEXT;
        end
        NEXT: begin
          done <= rs;
          rs <= 1;
          left <= 8;
          state <= SELECT;
        end
      endcase
endmodule
