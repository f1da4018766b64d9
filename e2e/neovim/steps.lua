-- Hover, diagnostics and go-to-definition through Neovim's own client, in the API of 0.7.
local PATIENCE_MS = 10000
local LANGUAGES = { thm = 'thm', tml = 'tinyml', elm = 'elm', v = 'hindsight-v' }

vim.o.hidden = true
local client = vim.lsp.start_client({ cmd = { vim.env.HINDSIGHT, 'lsp' }, root_dir = vim.fn.getcwd() })

local function await(what, condition)
  assert(vim.wait(PATIENCE_MS, condition, 10), 'timed out waiting for ' .. what)
end

--- Opens a file with the cursor where `text` first starts.
local function open(file, text)
  vim.api.nvim_set_current_buf(vim.fn.bufadd(file))
  vim.bo.filetype = LANGUAGES[vim.fn.expand('%:e')]
  await('the server', function()
    return assert(vim.lsp.get_client_by_id(client), 'the server is not running').initialized
  end)
  vim.lsp.buf_attach_client(0, client)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search('\\V' .. text, 'c') > 0, 'the fixture has no ' .. text)
end

local function hover(file, at, expected)
  open(file, at)
  local replies = vim.lsp.buf_request_sync(0, 'textDocument/hover', vim.lsp.util.make_position_params(), PATIENCE_MS)
  local result = assert(replies and replies[client] and replies[client].result, 'no hover')
  local text = table.concat(vim.lsp.util.convert_input_to_markdown_lines(result.contents), '\n')
  assert(text:find(expected, 1, true), 'the hover says: ' .. text)
end

--- Typing `mistake` before `at` is a type error on that line.
local function squiggle(file, at, mistake)
  open(file, at)
  local line, row, column = vim.api.nvim_get_current_line(), vim.fn.line('.'), vim.fn.col('.')
  local function errors()
    return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
  end
  vim.api.nvim_set_current_line(line:sub(1, column - 1) .. mistake .. line:sub(column))
  await('an error on line ' .. row, function() return errors()[1] and errors()[1].lnum == row - 1 end)
  vim.api.nvim_set_current_line(line)
  await('the error to go', function() return #errors() == 0 end)
end

local function jump(file, at, target_file, target_line)
  open(file, at)
  vim.lsp.buf.definition()
  await('a jump to ' .. target_file, function() return vim.fn.expand('%:t') == target_file end)
  assert(vim.fn.line('.') == target_line, 'landed on line ' .. vim.fn.line('.'))
end

local steps = {
  { 'THM hover', hover, 'thm/main.thm', 'twice f x', "('a -> 'a) -> 'a -> 'a" },
  { 'THM squiggle comes and goes', squiggle, 'thm/main.thm', 'Z;', 'not ' },
  { 'THM jump to a constructor in another file', jump, 'thm/main.thm', 'S Z', 'prelude.thm', 4 },
  { 'Elm hover', hover, 'elm/Garden.elm', 'area (Circle', 'Shape -> Float' },
  { 'Elm squiggle comes and goes', squiggle, 'elm/Garden.elm', 'area (Circle', 'not <| ' },
  { 'Elm jump to a constructor in another file', jump, 'elm/Garden.elm', 'Circle 2', 'Shape.elm', 5 },
  { 'TinyML hover', hover, 'tinyml/factorial.tml', 'factorial 5', 'int -> int' },
  { 'V hover', hover, 'v/ages.v', 'next {', 'Int -> Int' },
}

local failed = 0
for _, step in ipairs(steps) do
  local ok, fault = pcall(unpack(step, 2))
  if not ok then failed = failed + 1 end
  io.stdout:write(ok and ('ok      %s\n'):format(step[1]) or ('FAILED  %s\n        %s\n'):format(step[1], fault))
end
io.stdout:write(('%d passed, %d failed\n'):format(#steps - failed, failed))
vim.cmd(failed == 0 and 'qall!' or 'cquit')
