-- Stresses fields, small methods and unpredictable branches. The twin of Sort.java.

local MODULUS = 9999991

local Sorter = {}
Sorter.__index = Sorter

function Sorter.new(size)
  local items = {}
  for i = 0, 54 do items[i + 1] = (7919 * i * i * i + 12345) % MODULUS end
  for i = 56, size do items[i] = (items[i - 24] + items[i - 55]) % MODULUS end
  return setmetatable({ items = items, swaps = 0 }, Sorter)
end

function Sorter:less(i, j)
  local items = self.items
  return items[i] < items[j]
end

function Sorter:swap(i, j)
  local items = self.items
  items[i], items[j] = items[j], items[i]
  self.swaps = self.swaps + 1
end

function Sorter:partition(low, high)
  local border = low
  for i = low, high - 1 do
    if self:less(i, high) then
      self:swap(i, border)
      border = border + 1
    end
  end
  self:swap(border, high)
  return border
end

function Sorter:sort(low, high)
  if low < high then
    local pivot = self:partition(low, high)
    self:sort(low, pivot - 1)
    self:sort(pivot + 1, high)
  end
end

function Sorter:checksum()
  local items, hash = self.items, 0
  for i = 1, #items do hash = (2 * hash + items[i]) % MODULUS end
  return hash
end

local size = 1000000
local sorter = Sorter.new(size)
print(sorter:checksum())
sorter:sort(1, size)
print(sorter:checksum())
print(sorter.swaps)
