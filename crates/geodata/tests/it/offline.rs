use std::net::TcpListener;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use offing_core::Notices;
use offing_geodata::Raster;

use crate::support::{ANY, Folder, assert_refused, source, zones};

fn virtual_raster(source: &str) -> String {
    format!(
        r#"<VRTDataset rasterXSize="1" rasterYSize="1"><GeoTransform>3,1,0,52,0,-1</GeoTransform>
        <VRTRasterBand dataType="Float32" band="1"><SimpleSource>
        <SourceFilename relativeToVRT="1">{source}</SourceFilename>
        </SimpleSource></VRTRasterBand></VRTDataset>"#
    )
}

#[test]
fn no_path_or_content_reaches_a_server() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/data", server.local_addr().unwrap());
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    std::thread::spawn(move || {
        for _connection in server.incoming() {
            counter.fetch_add(1, Ordering::SeqCst);
        }
    });

    let folder = Folder::new();
    let open = |path: &Path| Raster::open(path, ANY, &mut Notices::default());
    for name in [url.clone(), format!("/vsicurl/{url}"), format!("NETCDF:\"{url}\":z")] {
        assert_refused(open(Path::new(&name)), "does not exist");
        assert_refused(open(&folder.text("a.vrt", &virtual_raster(&name))), "not a file on this");
    }
    let service = format!(
        "<WCS_GDAL><ServiceURL>{url}</ServiceURL><CoverageName>z</CoverageName></WCS_GDAL>"
    );
    assert_refused(open(&folder.text("a.xml", &service)), "cannot open");
    let linked = format!(
        r#"{{"type":"FeatureCollection","crs":{{"type":"link","properties":{{"href":"{url}"}}}},"features":[]}}"#
    );
    assert!(zones(&source(&folder.text("a.geojson", &linked))).is_err());
    // What a driver would do on its own with a name found inside a file.
    for prefix in ["/vsicurl/", "/vsicurl_streaming/", "/vsicurl?url=", "/vsizip//vsicurl/"] {
        assert!(gdal::Dataset::open(format!("{prefix}{url}.zip")).is_err());
    }
    assert_eq!(calls.load(Ordering::SeqCst), 0);
}

#[test]
fn a_virtual_raster_of_local_files_is_read_unless_it_loops() {
    let folder = Folder::new();
    let open = |path: &Path| Raster::open(path, ANY, &mut Notices::default());
    folder.text("a.asc", "ncols 1\nnrows 1\nxllcorner 3\nyllcorner 51\ncellsize 1\n7\n");
    let mut raster = open(&folder.text("a.vrt", &virtual_raster("a.asc"))).unwrap();
    assert_eq!(raster.survey(&mut Notices::default()).unwrap().values, [7.0]);
    assert_refused(open(&folder.text("b.vrt", &virtual_raster("b.vrt"))), "loop");
}
