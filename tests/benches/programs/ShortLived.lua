-- Stresses allocation of small objects that die at once. The twin of ShortLived.java.

local Vector = {}
Vector.__index = Vector

local function vector(x, y) return setmetatable({ x = x, y = y }, Vector) end

function Vector:plus(v) return vector(self.x + v.x, self.y + v.y) end
function Vector:times(k) return vector(k * self.x, k * self.y) end
function Vector:turned() return vector(-self.y, self.x) end
function Vector:mirrored() return vector(-self.x, self.y) end

function Vector:leavesSideways(velocity, wall)
  local x = self.x
  return wall * wall < x * x and 0 < x * velocity.x
end

function Vector:leavesVertically(velocity, wall)
  local y = self.y
  return wall * wall < y * y and 0 < y * velocity.y
end

local position, velocity, wind = vector(0, 0), vector(37, 23), vector(3, 5)
local bounces = 0
for _ = 1, 2700000 do
  wind = wind:turned()
  position = position:plus(velocity:times(2):plus(wind))
  if position:leavesSideways(velocity, 10007) then
    velocity = velocity:mirrored()
    bounces = bounces + 1
  elseif position:leavesVertically(velocity, 7001) then
    velocity = velocity:mirrored():times(-1)
    bounces = bounces + 1
  end
end
print(position.x)
print(position.y)
print(bounces)
