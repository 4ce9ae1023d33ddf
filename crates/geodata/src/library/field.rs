//! The one kind of field that the gdal crate cannot add.
#![allow(unsafe_code)]

use std::ffi::CString;

use gdal::vector::LayerAccess;
use gdal_sys::{OGRFieldSubType, OGRFieldType};

/// Adds a field of true and false. A failure shows among GDAL's complaints.
pub(crate) fn add_boolean_field(layer: &impl LayerAccess, name: &str) {
    let name = CString::new(name).unwrap_or_default();
    // SAFETY: the layer and the name outlive the block. GDAL copies the definition, which is
    // created and destroyed here.
    unsafe {
        let field = gdal_sys::OGR_Fld_Create(name.as_ptr(), OGRFieldType::OFTInteger);
        gdal_sys::OGR_Fld_SetSubType(field, OGRFieldSubType::OFSTBoolean);
        gdal_sys::OGR_L_CreateField(layer.c_layer(), field, 1);
        gdal_sys::OGR_Fld_Destroy(field);
    }
}
