//! `amoebug serve`.

use super::Status;
use super::output::print;
use crate::error::Result;
use crate::job::Server;

pub(super) fn main() -> Result<Status> {
    let (mut server, mut input) = (Server::default(), std::io::stdin().lock());
    while let Some(answer) = server.answer_next(&mut input)? {
        print(answer)?;
    }
    Ok(Status::Fine)
}
