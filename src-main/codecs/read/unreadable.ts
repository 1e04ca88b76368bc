// Formats that cannot be read. They are recognised so that the error can name them.
/* eslint-disable no-control-regex -- Signatures are bytes. */

export const CAMERA_RAW = 'a camera raw file';
export const CAMERA_RAW_REMEDY = 'Develop it in a raw converter, and export it as TIFF.';

/** Each pattern matches the start of a file, as Latin-1. */
export const UNREADABLE: [kind: string, signature: RegExp, remedy?: string][] = [
  [
    CAMERA_RAW,
    /^(II\*\0.{4}(CR\x02|IIII)|II(RO|RS|U\0)|MMOR|FUJIFILM|FOVb|\0MRM|II.{4}HEAP|.{4}ftypcrx)/s,
    CAMERA_RAW_REMEDY,
  ],
  ['a JPEG XL picture', /^(\xff\n|\0\0\0\fJXL )/],
  ['a JPEG 2000 picture', /^(\0\0\0\fjP {2}|\xff\x4f\xff\x51)/],
  ['a JPEG XR picture', /^II\xbc/],
  ['a DDS or KTX texture', /^(DDS |\xabKTX)/],
  ['a compressed texture for a game engine', /^(PVR\x03|VTF\0|\x13\xab\xa1\x5c)/],
  ['a GIMP document', /^gimp xcf/],
  ['a Krita document', /^PK.{28}mimetype.{0,40}application\/x-k/s],
  ['an OpenRaster document', /^PK.{28}mimetype.{0,40}image\/openraster/s],
  ['an Affinity document', /^\0\xffKA/],
  ['a Paint.NET document', /^PDN3/],
  ['a Clip Studio document', /^CSFCHUNK/],
  ['an Aseprite document', /^.{4}\xe0\xa5.{6}[\b\x10 ]\0/s],
  ['a Blender file', /^BLENDER/],
  ['a PDF or Illustrator document', /^%PDF/],
  ['a PostScript document', /^(%!PS|\xc5\xd0\xd3\xc6)/],
  ['an icon file', /^(\0\0\x01\0[^\0]\0|icns)/],
  ['a Netpbm or PFM picture', /^P([1-6Ff]\s+[#\d]|7\nWIDTH)/],
  ['a QOI picture', /^qoif/],
  ['a PCX picture', /^\n[\x02-\x05]\x01[\x01\x02\x04\b]/],
  ['a DPX or Cineon picture', /^(SDPX|XPDS|\x80\x2a\x5f\xd7)/],
  ['an SGI picture', /^\x01\xda[\0\x01][\x01\x02]/],
  ['a FITS picture', /^SIMPLE {2}=/],
  ['a DICOM picture', /^.{128}DICM.{4}UL/s],
  ['a video', /^(.{4}ftyp(isom|mp4|qt|M4V|3gp)|\x1aE\xdf\xa3|RIFF.{4}AVI )/s, 'Export a frame as PNG or TIFF.'],
  ['an archive', /^(PK\x03\x04|Rar!|7z\xbc\xaf|\x1f\x8b\x08)/, 'Unpack it first.'],
];
