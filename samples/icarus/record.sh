#!/bin/sh
# Simulates the driver in Icarus Verilog, and leaves hcms.vcd in the current folder.
set -eu
here=$(dirname "$0")
iverilog -o hcms.vvp "$here/testbench.v" "$here/hcms_driver.v"
vvp hcms.vvp
