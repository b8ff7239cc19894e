let rec retry ~times action = try action () with _ when times > 1 -> retry ~times:(times - 1) action
