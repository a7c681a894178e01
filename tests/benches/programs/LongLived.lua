-- Stresses the collector with a large live heap. The twin of LongLived.java.

local Leaf, Fork = {}, {}
Leaf.__index = Leaf
Fork.__index = Fork

function Leaf:total() return self.weight end

function Leaf:graft(branch) return branch end

function Fork:total() return self.left:total() + self.right:total() end

function Fork:graft(branch, depth, path)
  if depth < 1 then return branch end
  if path < 8192 then
    self.left = self.left:graft(branch, depth - 1, 2 * path)
  else
    self.right = self.right:graft(branch, depth - 1, 2 * (path - 8192))
  end
  return self
end

local weight = 0

local function grow(depth)
  if depth < 1 then
    weight = (weight + 37) % 101
    return setmetatable({ weight = weight }, Leaf)
  end
  local left = grow(depth - 1)
  local right = grow(depth - 1)
  return setmetatable({ left = left, right = right }, Fork)
end

local old = grow(19)
print(old:total())
local place, dropped = 0, 0
for _ = 1, 12000 do
  place = (place + 10133) % 16384
  old = old:graft(grow(5), 14, place)
  dropped = dropped + grow(7):total()
end
print(old:total())
print(dropped)
