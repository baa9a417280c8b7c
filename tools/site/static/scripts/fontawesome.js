// In place of the theme's file, which has half a megabyte of icons. Its icon font draws them too.
