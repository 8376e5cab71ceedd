amendments: {clause: "1.3", barred_clause: "1.2", publication_clause: "1.5", notice_clause: "1.4"}
