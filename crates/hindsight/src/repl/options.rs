//! The options that stand between a command and its expression, as in `:step --limit 5 f x`.

use clap::{Args, Command};

/// The options at the start of `text`, and the expression after them. `-- ` ends the options, for
/// an expression that looks like one.
pub fn split<Options: Args>(mut text: &str) -> (Vec<&str>, &str) {
    let (command, mut words) = (Options::augment_args(Command::new("")), Vec::new());
    let mut awaits_value = false;
    loop {
        text = text.trim_start();
        let (word, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
        let name = word.strip_prefix("--").filter(|name| name.starts_with(char::is_alphabetic));
        if word == "--" {
            return (words, rest.trim_start());
        }
        if word.is_empty() || (name.is_none() && !awaits_value) {
            return (words, text);
        }
        let mut known = command.get_arguments();
        awaits_value = name.is_some()
            && known.any(|it| it.get_long() == name && it.get_action().takes_values());
        words.push(word);
        text = rest;
    }
}

/// The options and the expression, or else what to say: a complaint, or the help that was asked for.
pub fn parse<'t, Options: Args>(
    name: &'static str,
    text: &'t str,
) -> Result<(Options, &'t str), String> {
    let (words, expression) = split::<Options>(text);
    let command = Options::augment_args(Command::new(name)).no_binary_name(true).about(None);
    let matches =
        command.override_usage(format!("{name} [OPTIONS] EXPR")).try_get_matches_from(words);
    let options = matches.and_then(|matches| Options::from_arg_matches(&matches));
    Ok((options.map_err(|error| error.to_string().trim_end().to_owned())?, expression))
}
