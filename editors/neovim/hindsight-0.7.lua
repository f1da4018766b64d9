-- Hindsight for Neovim 0.7 to 0.10. Copy this file to ~/.config/nvim/plugin/.
vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  pattern = { '*.thm', '*.tml', '*.v' },
  callback = function(event)
    local extension = vim.fn.fnamemodify(event.match, ':e')
    local upwards = vim.fn.escape(vim.fn.fnamemodify(event.match, ':p:h'), ' ,') .. ';'
    -- Other languages use .v too, so it is ours only below a hindsight.toml.
    if extension == 'v' and vim.fn.findfile('hindsight.toml', upwards) == '' then return end
    vim.bo[event.buf].filetype = ({ thm = 'thm', tml = 'tinyml', v = 'hindsight-v' })[extension]
  end,
})

local client
vim.api.nvim_create_autocmd('FileType', {
  pattern = { 'elm', 'thm', 'tinyml', 'hindsight-v' },
  callback = function(event)
    client = client or vim.lsp.start_client({
      name = 'hindsight',
      cmd = { 'hindsight', 'lsp' },
      root_dir = vim.fn.getcwd(),
      settings = { hindsight = { inlayHints = { parameters = false } } },
      on_exit = function() client = nil end,
    })
    if not client then return end
    vim.lsp.buf_attach_client(event.buf, client)
    vim.bo[event.buf].omnifunc = 'v:lua.vim.lsp.omnifunc'
    vim.keymap.set('n', 'K', vim.lsp.buf.hover, { buffer = event.buf })
    vim.keymap.set('n', '<C-]>', vim.lsp.buf.definition, { buffer = event.buf })
  end,
})
