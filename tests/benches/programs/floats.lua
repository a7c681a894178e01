-- Stresses float arithmetic in loops. The twin of floats.nl.

local function nearest(x) return math.floor(x + 0.5) end

local function stays(re, im)
  local x, y = 0.0, 0.0
  for _ = 1, 200 do
    local xx, yy = x * x, y * y
    if xx + yy > 4.0 then return false end
    y = 2.0 * x * y + im
    x = xx - yy + re
  end
  return true
end

local function area(cells)
  local side = 2.5 / cells
  local inside = 0
  for row = 0, cells - 1 do
    for column = 0, cells - 1 do
      if stays((column + 0.5) * side - 2.0, (row + 0.5) * side - 1.25) then
        inside = inside + 1
      end
    end
  end
  return inside * side * side
end

local function integral(k, strips)
  local width, sum = 1.0 / strips, 0.0
  for i = 0, strips - 1 do
    local d = 1.0 + k * (i + 0.5) * width
    sum = sum + k * (k + 1.0) / (d * d)
  end
  return sum * width
end

print(string.format("area in hundredths %d", nearest(100.0 * area(1100))))
local total = 0
for k = 1.0, 500.0 do
  total = total + nearest(integral(k, 60000))
end
print(string.format("sum of integrals %d", total))
