(set-warnings-as-errors t :all state)
