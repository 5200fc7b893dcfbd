io_add_addon(URL
  PROTOS URL
  SLOTS Sequence.asURL Map.asQueryString Map.asFormEncodedBody Object.doURL
  PACKAGES libcurl
  DEPENDS Socket)
