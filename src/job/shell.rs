//! Splits a planner's command as the shell would, without running it.

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Token {
    Word(String),
    /// Begins another command.
    Break,
    Into,
    From,
}

/// Whether a command line runs one program, after any commands that only prepare the shell.
#[cfg(unix)]
pub(super) fn is_one_program(command: &str) -> bool {
    let tokens = tokens(command);
    let commands = tokens.split(|token| *token == Token::Break).filter_map(<[Token]>::first);
    let prepares = |first: &&Token| match first {
        Token::Word(word) => ["cd", ".", "source", "export"].contains(&word.as_str()),
        _ => false,
    };
    commands.skip_while(prepares).count() == 1
}

/// With quotes taken off, and `~` and variables put in.
pub(super) fn tokens(command: &str) -> Vec<Token> {
    let (mut tokens, mut word, mut quote) = (Vec::new(), None::<String>, None);
    let mut chars = command.chars().peekable();
    while let Some(c) = chars.next() {
        let text = match (quote, c) {
            (Some(open), _) if c == open => {
                quote = None;
                String::new()
            }
            (None, '\'' | '"') => {
                quote = Some(c);
                String::new()
            }
            (None | Some('"'), '\\') => chars.next().into_iter().collect(),
            (None | Some('"'), '$') => {
                let is_braced = chars.next_if_eq(&'{').is_some();
                let name =
                    std::iter::from_fn(|| chars.next_if(|&c| c.is_alphanumeric() || c == '_'));
                let value = std::env::var(String::from_iter(name)).unwrap_or_default();
                chars.next_if(|&c| is_braced && c == '}');
                value
            }
            (None, '~') if word.is_none() => std::env::var("HOME").unwrap_or_default(),
            (None, '#') if word.is_none() => {
                while chars.next_if(|&c| c != '\n').is_some() {}
                continue;
            }
            (None, _) if c.is_whitespace() || ";&|()<>`".contains(c) => {
                let is_a_descriptor =
                    |word: &String| "<>".contains(c) && word.parse::<u8>().is_ok();
                tokens.extend(word.take().filter(|word| !is_a_descriptor(word)).map(Token::Word));
                tokens.extend(match c {
                    '>' => Some(Token::Into).inspect(|_| _ = chars.next_if(|&c| ">&|".contains(c))),
                    '<' => Some(Token::From),
                    _ => (c == '\n' || !c.is_whitespace()).then_some(Token::Break),
                });
                continue;
            }
            _ => c.into(),
        };
        word.get_or_insert_default().push_str(&text);
    }
    tokens.into_iter().chain(word.map(Token::Word)).collect()
}
