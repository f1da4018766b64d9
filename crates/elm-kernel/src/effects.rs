//! Commands, subscriptions, tasks and programs. Each is a record of what was asked for, which can be
//! passed around and compared. Nothing performs one.

use runtime::{Native, Value, pure};

use crate::values::internal::EFFECT;

fn effect(name: &str, arguments: &[&Value]) -> Value {
    Value::build(EFFECT, 1 + arguments.len(), |at| match at {
        0 => Value::from(name),
        _ => arguments[at - 1].clone(),
    })
}

macro_rules! effect {
    ($name:literal / $arity:literal) => {
        Native {
            name: $name,
            arity: $arity,
            body: runtime::Body::Pure(|_, arguments| Ok(effect($name, arguments))),
        }
    };
}

/// A port, or an effect module's `command` or `subscription`.
pub(crate) static LEAF: Native = effect!("Platform.leaf" / 2);

pub(crate) const NATIVES: &[Native] = &[
    effect!("Platform.batch" / 1),
    effect!("Platform.map" / 2),
    effect!("Platform.sendToApp" / 2),
    effect!("Platform.sendToSelf" / 2),
    effect!("Platform.worker" / 1),
    effect!("Process.sleep" / 1),
    effect!("Scheduler.andThen" / 2),
    effect!("Scheduler.fail" / 1),
    effect!("Scheduler.kill" / 1),
    effect!("Scheduler.onError" / 2),
    effect!("Scheduler.spawn" / 1),
    effect!("Scheduler.succeed" / 1),
    effect!("Time.getZoneName" / 1),
    effect!("Time.here" / 1),
    effect!("Time.now" / 1),
    effect!("Time.setInterval" / 2),
    effect!("Bytes.getHostEndianness" / 2),
    effect!("Browser.application" / 1),
    effect!("Browser.call" / 2),
    effect!("Browser.doc" / 0),
    effect!("Browser.document" / 1),
    effect!("Browser.element" / 1),
    effect!("Browser.getElement" / 1),
    effect!("Browser.getViewport" / 1),
    effect!("Browser.getViewportOf" / 1),
    effect!("Browser.go" / 2),
    effect!("Browser.load" / 1),
    effect!("Browser.now" / 1),
    effect!("Browser.on" / 3),
    effect!("Browser.pushUrl" / 2),
    effect!("Browser.rAF" / 1),
    effect!("Browser.reload" / 1),
    effect!("Browser.replaceUrl" / 2),
    effect!("Browser.setViewport" / 2),
    effect!("Browser.setViewportOf" / 3),
    effect!("Browser.window" / 0),
    effect!("Browser.withWindow" / 1),
    effect!("File.download" / 3),
    effect!("File.downloadUrl" / 1),
    effect!("File.toBytes" / 1),
    effect!("File.toString" / 1),
    effect!("File.toUrl" / 1),
    effect!("File.uploadOne" / 1),
    effect!("File.uploadOneOrMore" / 1),
    pure!("File.makeBytesSafeForInternetExplorer", |bytes: &Value| bytes.clone()),
    effect!("Http.bytesToBlob" / 2),
    effect!("Http.emptyBody" / 0),
    effect!("Http.expect" / 3),
    effect!("Http.expectStringResponse" / 1),
    effect!("Http.mapExpect" / 2),
    effect!("Http.multipart" / 1),
    effect!("Http.pair" / 2),
    effect!("Http.toDataView" / 1),
    effect!("Http.toFormData" / 1),
    effect!("Http.toTask" / 3),
];
