//! The guarantees of the greedy independent sets and vertex covers.

use super::{Form, guarantees};
use checker::number::whole;

guarantees! {
    ["local-ratio"], [VertexCover] "Bar-Yehuda and Even" "any graph"
        "at most twice the optimum" Other(|_| Some(Form::ratio(whole(2))));
}
