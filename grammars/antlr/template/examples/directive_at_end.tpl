Text
@@ a last line without its end