-- Hindsight for Neovim 0.11 and later. Copy this file to ~/.config/nvim/plugin/.
vim.filetype.add({
  extension = { thm = 'thm', tml = 'tinyml' },
  pattern = {
    -- Other languages use .v too, so it is ours only below a hindsight.toml.
    ['.*%.v'] = function(path) return vim.fs.root(path, 'hindsight.toml') and 'hindsight-v' or nil end,
  },
})

vim.lsp.config('hindsight', {
  cmd = { 'hindsight', 'lsp' },
  filetypes = { 'elm', 'thm', 'tinyml', 'hindsight-v' },
  root_markers = { { 'elm.json', 'hindsight.toml' }, '.git' },
  settings = { hindsight = { inlayHints = { parameters = false } } },
})
vim.lsp.enable('hindsight')
