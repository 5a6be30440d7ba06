-- The g-function of ten disks on a spiral: case II of Green and Nasser, "Numerical computation of
-- Stephenson's g-functions in multiply connected domains".
local D = domain.new({ outside = family.spiral(10) })

print("    r  g(r)          enclosed  crossed")
for _, r in ipairs({ 0.5, 1, 2.5, 5.1, 7.5, 10.1, 12, 14 }) do
  local regime = D:regime(r)
  print(("%5.1f  %.10f  %8d  %7d"):format(r, solve.g(D, r), regime.enclosed, regime.crossed))
end

local s = solve.sweep(D, { from = 0, to = 14 })
s:save("spiral.csv")
print(("wrote spiral.csv (%d radii)"):format(#s))
if plot.curves({ s }, { file = "spiral.png", title = "Ten disks on a spiral" }) then
  print("wrote spiral.png")
end
