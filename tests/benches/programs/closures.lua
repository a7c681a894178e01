-- Stresses closures and tail calls. The twin of closures.eopl.

local function adder(k) return function(n) return n + k end end
local function mirror(k) return function(n) return k - n end end
local function compose(f, g) return function(n) return f(g(n)) end end
local function twice(f) return function(n) return f(f(n)) end end

local function fold(combine, total, n)
  if n == 0 then return total end
  return fold(combine, combine(total, n), n - 1)
end

local function pipeline(f, n)
  if n == 0 then return f end
  return pipeline(compose(mirror(n), f), n - 1)
end

local function triangle(n, continue)
  if n == 0 then return continue(0) end
  return triangle(n - 1, function(sum) return continue(sum + n) end)
end

local fresh = fold(function(total, n)
  return compose(twice(adder(n)), mirror(3))(total)
end, 0, 2000000)

local steps = pipeline(adder(1), 100)
local reused = fold(function(total, n) return total + (steps(n) - n) end, 0, 160000)

local continued = fold(function(total, n) return triangle(50, adder(total)) end, 0, 120000)

print(fresh + reused + continued)
