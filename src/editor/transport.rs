//! Reads messages. The reader of `lsp-server` cannot find the next message after a bad header.

use lsp_server::{ErrorCode, Message, RequestId};
use serde_json::Value;
use std::io::{BufRead, Read};

const MAX_BYTES: u64 = 1 << 28;

pub struct Malformed {
    pub id: Option<RequestId>,
    pub code: ErrorCode,
    pub reason: String,
}

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Result<Message, Malformed>> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(MAX_BYTES).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        // What is left of a body of unknown length comes before the next header, on its line.
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse().ok().filter(|&length| length <= MAX_BYTES);
        } else if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
    }
    let Some(length) = length else {
        return Some(Err(unreadable("the header has no valid `Content-Length`".into())));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    Some(parse(&body))
}

fn unreadable(reason: String) -> Malformed {
    Malformed { id: None, code: ErrorCode::ParseError, reason }
}

fn parse(body: &[u8]) -> Result<Message, Malformed> {
    let mut value: Value =
        serde_json::from_slice(body).map_err(|error| unreadable(error.to_string()))?;
    if let Some(Value::String(uri)) = value.pointer_mut("/params/textDocument/uri") {
        *uri = super::uri::escaped(uri);
    }
    let id = value.get("id").and_then(|id| serde_json::from_value(id.clone()).ok());
    let reason = "this is no request, response or notification".into();
    serde_json::from_value(value).or(Err(Malformed { id, code: ErrorCode::InvalidRequest, reason }))
}
