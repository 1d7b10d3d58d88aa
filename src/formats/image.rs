//! Images that a drawing holds, as files that an SVG can hold again.

use std::sync::Arc;

use imagesize::ImageType;

use crate::parts::ImageFile;

/// `None` unless the bytes are pixels in a format that SVG programs read. What the drawing calls them does not count.
pub(super) fn image_file(bytes: Vec<u8>) -> Option<Arc<ImageFile>> {
    let media_type = match imagesize::image_type(&bytes).ok()? {
        ImageType::Png => "image/png",
        ImageType::Jpeg => "image/jpeg",
        ImageType::Gif => "image/gif",
        ImageType::Webp => "image/webp",
        ImageType::Bmp => "image/bmp",
        _ => return None,
    };
    let size = imagesize::blob_size(&bytes).ok().filter(|size| size.width > 0 && size.height > 0)?;
    Some(Arc::new(ImageFile { media_type, bytes, width: size.width, height: size.height }))
}
