amendments: {clause: "1.1.20", barred_clause: "1.1.7", publication_clause: "1.1.23", notice_clause: "1.1.21"}
