amendments: {clause: "1.6, 1.8", barred_clause: "1.7", publication_clause: "1.10", notice_clause: "1.11"}
