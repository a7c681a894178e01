-- Stresses virtual calls. The twin of Dispatch.java.

local function class()
  local methods = {}
  methods.__index = methods
  return methods
end

local Constant, Variable, Sum, Difference, Minimum = class(), class(), class(), class(), class()

function Constant:eval(x) return self.value end

function Variable:eval(x) return x end

function Sum:eval(x) return self.left:eval(x) + self.right:eval(x) end

function Difference:eval(x) return self.left:eval(x) - self.right:eval(x) end

function Minimum:eval(x)
  local a, b = self.left:eval(x), self.right:eval(x)
  if b < a then return b end
  return a
end

local seed = 0

local function random()
  seed = (21 * seed + 17) % 1009
  return seed
end

local function build(depth)
  local choice = random()
  if depth < 1 then
    if choice < 500 then return setmetatable({ value = choice }, Constant) end
    return setmetatable({}, Variable)
  end
  local kind = choice < 400 and Sum or choice < 750 and Difference or Minimum
  local left = build(depth - 1)
  local right = build(depth - 1)
  return setmetatable({ left = left, right = right }, kind)
end

local tree = build(9)
local total = 0
for x = -20000, 19999 do
  total = total + tree:eval(x)
end
print(tree:eval(7))
print(total)
